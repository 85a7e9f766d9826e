using System.Runtime.InteropServices;
using PadRealtime.Denoising.Speech;

namespace PadRealtime.Tests.Denoising;

[Trait("Kind", "Vector")]
public class SpeechNetworkTests
{
    /// <summary>
    /// The trainer stored libtorch's results for these inputs, from weights that were not yet rounded.
    /// </summary>
    [Fact]
    public void ItAgreesWithTheTrainers()
    {
        const int Inputs = SpeechFeatures.InputCount, Cues = SpeechFeatures.CueCount * SpeechGrid.Cells;
        const int Outputs = SpeechGrid.Cells + 1;
        float[] expected =
            [.. MemoryMarshal.Cast<byte, float>(File.ReadAllBytes(Kept.PathOf("Denoising/speech.odds")))];
        int frames = expected.Length / Outputs;
        float[] inputs = White(frames * Inputs, seed: 1, rms: 0.5), cues = White(frames * Cues, seed: 2, rms: 0.5);
        float[] actual = new float[expected.Length];
        var network = new SpeechNetwork(SpeechWeights.Shipped);
        for (int frame = 0; frame < frames; frame++)
        {
            Span<float> odds = actual.AsSpan(frame * Outputs, Outputs);
            network.Step(
                inputs.AsSpan(frame * Inputs, Inputs), cues.AsSpan(frame * Cues, Cues), frame % 2 == 1, odds[..^1]);
            odds[^1] = network.VoiceOdds;
        }

        Assert.InRange(Snr(expected, actual), 28, 200);
    }
}

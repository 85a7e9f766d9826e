using System.Runtime.InteropServices;
using PadRealtime.Denoising.Speech;
using PadRealtime.Numerics;
using static TorchSharp.torch;

namespace PadRealtime.Training.Speech;

/// <summary>Writes the weights for the product, and what libtorch makes of known inputs for its tests.</summary>
internal static class Export
{
    private const int Frames = 24;

    public static void Write(Model model, string folder)
    {
        using IDisposable untracked = no_grad();
        using (FileStream file = File.Create(Path.Combine(folder, "speech.weights")))
        {
            foreach ((Tensor weights, Tensor biases) in model.Layers())
            {
                new ByteMatrix(Values(weights), Values(biases)).Write(file);
            }
        }

        Tensor inputs = tensor(White(Frames * SpeechFeatures.InputCount, seed: 1, rms: 0.5));
        Tensor cues = tensor(White(Frames * SpeechFeatures.CueCount * SpeechGrid.Cells, seed: 2, rms: 0.5));
        Tensor Odds(int parity)
        {
            Tensor own = cues.view(Frames / 2, 2, 1, SpeechFeatures.CueCount, -1).select(1, parity);
            (Tensor gains, Tensor voice) =
                model.Run(inputs.view(Frames, 1, -1), own, parity == 1, Model.Blank(1), ones(1));
            return cat([gains, voice], 2);
        }

        File.WriteAllBytes(
            Path.Combine(folder, "speech.odds"), MemoryMarshal.AsBytes(Values(stack([Odds(0), Odds(1)], 1)).AsSpan()));
    }

    private static float[] Values(Tensor values) => [.. values.detach().contiguous().data<float>()];
}

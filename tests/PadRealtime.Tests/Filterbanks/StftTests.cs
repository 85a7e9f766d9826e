using PadRealtime.Spectral;

namespace PadRealtime.Tests.Filterbanks;

[Trait("Kind", "Vector")]
public class StftTests
{
    [Theory]
    [InlineData(8_000, 80)]
    [InlineData(11_025, 131)]
    [InlineData(44_100, 1000)]
    [InlineData(48_000, int.MaxValue)]
    public void SynthesisUndoesAnalysisAndWhiteNoiseHasItsDensity(int rate, int synthesisLength)
    {
        var layout = new StftLayout(rate, synthesisLength);
        var stft = new Stft(layout, new RealFft(layout.FftSize));
        var spectrum = new Spectrum(layout.PaddedBins);
        float[] input = White(200 * layout.Hop, seed: rate);
        List<float> output = [];
        double power = 0;
        foreach (float[] hop in input.Chunk(layout.Hop))
        {
            hop.CopyTo(stft.Input);
            stft.Analyse(spectrum);
            power += Math.Pow(spectrum.Re[..layout.Bins].Rms(), 2) + Math.Pow(spectrum.Im[..layout.Bins].Rms(), 2);
            stft.Synthesise(spectrum);
            output.AddRange(stft.Output);
        }

        Assert.InRange(output.Skip(layout.Synthesis.Length - layout.Hop).Zip(input, (a, b) => a - b).Rms(), 0, 1e-6);
        Assert.Equal(1, power / 200 * rate, 0.05);
    }
}

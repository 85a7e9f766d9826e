using PadRealtime.Spectral;

namespace PadRealtime.Benchmarks.Reports;

/// <summary>Short-time objective intelligibility (Taal et al., 2011).</summary>
internal static class Stoi
{
    private const int Rate = 10_000, Frame = 256, Hop = 128, FftSize = 512, Bands = 15, Segment = 30;

    private static readonly float[] Window = Make(Frame, n => Math.Pow(Math.Sin(Math.PI * (n + 1) / (Frame + 1)), 2));

    public static double Of(float[] clean, float[] test, int rate)
    {
        float[][] x = Frames(Recording.Resample(clean, rate, Rate)), y = Frames(Recording.Resample(test, rate, Rate));
        double loudest = x.Max(frame => frame.Rms());
        bool[] isSpeech = [.. x.Select(frame => frame.Rms() > loudest / 100)];
        return ThirdOctaves(x, isSpeech).Zip(ThirdOctaves(y, isSpeech))
            .Average(band => Enumerable.Range(0, band.First.Length - Segment + 1)
                .Average(t => Correlation(band.First[t..(t + Segment)], band.Second[t..(t + Segment)])));
    }

    private static float[][] Frames(float[] samples) =>
    [
        .. Enumerable.Range(0, ((samples.Length - Frame) / Hop) + 1)
            .Select(i => Window.Times(samples[(i * Hop)..((i * Hop) + Frame)])),
    ];

    /// <summary>Each band's envelope, once the silent frames have been cut out.</summary>
    private static float[][] ThirdOctaves(float[][] frames, bool[] isSpeech)
    {
        float[] joined = new float[Hop * (isSpeech.Count(kept => kept) + 1)];
        foreach ((int i, float[] frame) in frames.Where((_, i) => isSpeech[i]).Index())
        {
            frame.Plus(joined[(i * Hop)..((i * Hop) + Frame)]).CopyTo(joined, i * Hop);
        }

        var fft = new RealFft(FftSize);
        float[] re = new float[fft.PaddedBins], im = new float[fft.PaddedBins];
        float[][] power = [.. Frames(joined).Select(frame =>
        {
            fft.Forward([.. frame, .. new float[FftSize - Frame]], re, im);
            return re.Times(re).Plus(im.Times(im));
        })];
        static int Edge(int band) => (int)Math.Round(150 * Math.Pow(2, (band - 0.5) / 3) * FftSize / Rate);
        return [.. Enumerable.Range(0, Bands)
            .Select(band => Make(power.Length, t => Math.Sqrt(power[t][Edge(band)..Edge(band + 1)].Sum())))];
    }

    private static double Correlation(float[] clean, float[] test)
    {
        double scale = clean.Rms() / (test.Rms() + 1e-20), limit = 1 + Math.Pow(10, 0.75);
        return MathNet.Numerics.Statistics.Correlation.Pearson(
            clean.Select(x => (double)x), clean.Zip(test, (x, y) => Math.Min(y * scale, x * limit)));
    }
}

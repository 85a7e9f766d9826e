using MathNet.Numerics.Statistics;
using PadRealtime.Numerics;
using PadRealtime.Spectral;

namespace PadRealtime.Benchmarks.Reports;

/// <summary><c>pad stretch</c> beside FFmpeg's two stretchers, all run as commands.</summary>
internal static class Stretching
{
    private const int Rate = Timing.Rate;

    private static readonly double[] Factors = [0.7, 1.5, 2];

    private static readonly (string Name, Func<double, string> Line)[] Methods =
    [
        ("`pad stretch`", factor => $"pad stretch IN -o OUT.wav --factor {factor}"),
        ("atempo", factor => $"ffmpeg -i IN -af atempo={1 / factor} OUT.wav"),
        ("rubberband", factor => $"ffmpeg -i IN -af rubberband=tempo={1 / factor} OUT.wav"),
    ];

    public static void Print(ILookup<string, Recording> groups)
    {
        Table.Start("Means over factors 0.7, 1.5 and 2", ["Measure", .. Methods.Select(method => method.Name)]);
        foreach (IGrouping<string, Recording> group in groups)
        {
            Rows(group, ($"{group.Key}: spectral error, dB", SpectralError), ($"{group.Key}: level, dB", Level));
        }

        Rows([new("chord", Chord(), Rate)], ("chord: power off its partials, dB", (_, y, _) => Impurity(y)));
        Rows([new("note", Half(Tone(2 * Rate, 110, Rate)), Rate)], ("note: pitch error, cents", (_, y, _) => Cents(y)));
        Rows([new("hits", Hits(), Rate)], ("hits: rise, ms", Rise), ("hits: timing error, ms", Lateness));
        Timing.PrintCommands(groups.First().First().Samples, [.. Methods.Select(method => method.Line(2))]);
    }

    private static void Rows(
        IEnumerable<Recording> sounds, params (string Name, Func<Recording, float[], double, double> Of)[] measures)
    {
        double[][][] scores = [.. Methods.Select(method => sounds.SelectMany(sound => Factors.Select(factor =>
        {
            float[] stretched = Run(method.Line(factor), sound);
            return measures.Select(measure => measure.Of(sound, stretched, factor)).ToArray();
        })).ToArray())];
        foreach ((int m, (string name, _)) in measures.Index())
        {
            Table.Row([name, .. scores.Select(runs => $"{runs.Average(run => run[m]):F1}")]);
        }
    }

    private static float[] Run(string line, Recording sound)
    {
        using var bench = new Workbench(Half(sound.Samples), sound.Rate);
        return [.. bench.Render(line).Select(x => 2 * x)];
    }

    private static float[] Half(float[] samples) => [.. samples.Select(x => x / 2)];

    private static double Level(Recording sound, float[] stretched, double factor) =>
        Decibels(stretched.Rms() / sound.Samples.Rms());

    /// <summary>Spectral convergence against the original on the new clock, at the best delay within 40 ms.</summary>
    private static double SpectralError(Recording sound, float[] stretched, double factor)
    {
        var fft = new RealFft((int)System.Numerics.BitOperations.RoundUpToPowerOf2((uint)sound.Rate / 32));
        int hop = sound.Rate / 200, frames = (int)(sound.Samples.Length * factor / hop);
        float[] window = Make(fft.Size, n => Math.Pow(Math.Sin(Math.PI * n / fft.Size), 2));
        float[] Magnitudes(float[] samples, double centre)
        {
            float[] re = new float[fft.PaddedBins], im = new float[fft.PaddedBins];
            int start = (int)centre - (fft.Size / 2);
            float[] frame = Make(fft.Size, n => (uint)(start + n) < samples.Length ? samples[start + n] : 0);
            fft.Forward(frame.Times(window), re, im);
            return Make(re.Length, k => Math.Sqrt((re[k] * re[k]) + (im[k] * im[k])));
        }

        float[][] got = [.. Enumerable.Range(-8, frames + 16).Select(m => Magnitudes(stretched, m * hop))];
        (int At, float[] Bins)[] wanted = [.. Enumerable.Range(0, frames).Where(m => m % 3 == 0)
            .Select(m => (m, Magnitudes(sound.Samples, m * hop / factor)))];
        double Distance(float[] a, float[] b) => Lanes.Dot(a, a) + Lanes.Dot(b, b) - (2.0 * Lanes.Dot(a, b));
        double error = Enumerable.Range(0, 17)
            .Min(lag => wanted.Sum(frame => Distance(frame.Bins, got[frame.At + lag])));
        return 10 * Math.Log10(error / wanted.Sum(frame => Lanes.Dot(frame.Bins, frame.Bins)));
    }

    private static double[] Partials => [220, 277.18, 329.63, 440, 554.37, 659.26];

    private static float[] Chord() =>
        Make(2 * Rate, i => Partials.Sum(hertz => Math.Sin((Math.Tau * hertz * i / Rate) + hertz)) / 6);

    /// <summary>The share of a second's power that is more than 4 Hz from every partial.</summary>
    private static double Impurity(float[] stretched)
    {
        var bins = new System.Numerics.Complex[Rate];
        for (int n = 0; n < Rate; n++)
        {
            bins[n] = stretched[((stretched.Length - Rate) / 2) + n] * Math.Pow(Math.Sin(Math.PI * n / Rate), 4);
        }

        MathNet.Numerics.IntegralTransforms.Fourier.Forward(bins);
        double Power(Func<int, bool> where) =>
            Enumerable.Range(0, Rate / 2).Where(where).Sum(k => Math.Pow(bins[k].Magnitude, 2));
        return 10 * Math.Log10(Power(k => Partials.All(hertz => Math.Abs(k - hertz) > 4)) / Power(_ => true));
    }

    /// <summary>From the upward zero crossings in the middle half of a tone at 110 Hz.</summary>
    private static double Cents(float[] y)
    {
        double[] crossings = [.. Enumerable.Range(y.Length / 4, y.Length / 2).Where(i => y[i] < 0 && y[i + 1] >= 0)
            .Select(i => i + ((double)y[i] / (y[i] - y[i + 1])))];
        return Math.Abs(1200 * Math.Log2((crossings.Length - 1) * Rate / (crossings[^1] - crossings[0]) / 110));
    }

    private static int[] HitTimes => [.. Enumerable.Range(1, 8).Select(hit => hit * 17_011)];

    /// <summary>Bursts of noise that start at once and decay in 20 ms, over a quiet held tone.</summary>
    private static float[] Hits()
    {
        int[] times = HitTimes;
        return White(4 * Rate, seed: 1, rms: 0.3)
            .Times(Make(4 * Rate, i => times.Where(at => at <= i).Sum(at => Math.Exp((at - i) / (0.02 * Rate)))))
            .Plus(Make(4 * Rate, i => 0.02 * Math.Sin(Math.Tau * 220 * i / Rate)));
    }

    private static double Rise(Recording sound, float[] y, double factor) =>
        HitTimes.Average(at => Reaches(y, at * factor, 0.7) - Reaches(y, at * factor, 0.05));

    /// <summary>The spread, so that a constant delay does not count.</summary>
    private static double Lateness(Recording sound, float[] y, double factor) =>
        HitTimes.Select(at => Reaches(y, at * factor, 0.5)).StandardDeviation();

    /// <summary>When the size of the slope first reaches a share of its peak, in ms from 100 ms before a hit.</summary>
    private static double Reaches(float[] y, double hit, double share)
    {
        int start = (int)hit - (Rate / 10);
        float[] slope = Make(Rate / 5, i => Math.Abs(y[start + i + 1] - y[start + i]));
        float peak = slope.Max();
        return 1000.0 * Array.FindIndex(slope, size => size >= share * peak) / Rate;
    }
}

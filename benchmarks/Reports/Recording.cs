using PadRealtime.Engine;

namespace PadRealtime.Benchmarks.Reports;

/// <summary>The first channel of a file, whole.</summary>
internal sealed record Recording(string Name, float[] Samples, int Rate)
{
    public static Recording Load(string path)
    {
        using var sound = IO.Files.Recording.Load(path, Console.Error.WriteLine);
        float[] samples = [.. sound.Whole().Where((_, i) => i % sound.Format.Channels == 0)];
        return new Recording(Path.GetFileNameWithoutExtension(path), samples, sound.Format.SampleRate);
    }

    /// <summary>Grouped by the names of their folders.</summary>
    public static ILookup<string, Recording> LoadByFolder(string[] paths) =>
        paths.ToLookup(path => new FileInfo(path).Directory!.Name, Load);

    /// <summary>By a windowed sinc, with no delay.</summary>
    public static float[] Resample(float[] samples, int from, int to)
    {
        double step = (double)from / to, width = Math.Max(1, step), reach = 12 * width;
        return from == to ? samples : Make((int)(samples.Length / step), i =>
        {
            double centre = i * step, sum = 0;
            for (int n = Math.Max(0, (int)(centre - reach) + 1); n < Math.Min(samples.Length, centre + reach); n++)
            {
                double taper = 1 - ((n - centre) * (n - centre) / (reach * reach));
                sum += samples[n] * MathNet.Numerics.Trig.Sinc((n - centre) / width) * taper * taper * taper;
            }

            return sum / width;
        });
    }
}

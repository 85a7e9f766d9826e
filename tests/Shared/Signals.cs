namespace PadRealtime.Tests.Shared;

/// <summary>
/// Seeded signals whose envelopes are known, and the measures that tests and benchmarks score them by.
/// </summary>
internal static class Signals
{
    public static double Gaussian(this Random random) =>
        Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(2 * Math.PI * random.NextDouble());

    public static float[] Make(int length, Func<int, double> sample)
    {
        float[] samples = new float[length];
        for (int i = 0; i < length; i++)
        {
            samples[i] = (float)sample(i);
        }

        return samples;
    }

    public static float[] White(int length, int seed, double rms = 1)
    {
        var random = new Random(seed);
        return Make(length, _ => rms * random.Gaussian());
    }

    /// <summary>A sine of unit RMS.</summary>
    public static float[] Tone(int length, double hertz, int rate) =>
        Make(length, i => Math.Sqrt(2) * Math.Sin(2 * Math.PI * hertz * i / rate));

    /// <summary>Pulses like a low voice's, of unit RMS.</summary>
    public static float[] Buzz(int length, double hertz, int rate) => Normalise(Make(length, i =>
    {
        double sum = 0;
        for (int k = 1; k <= 12; k++)
        {
            sum += Math.Cos(2 * Math.PI * k * hertz * i / rate) / (1 + Math.Pow(k * hertz / 600, 2));
        }

        return sum;
    }));

    /// <summary>
    /// Noise of unit RMS from three band-pass filters in series, each <paramref name="width"/> Hz wide.
    /// </summary>
    public static float[] BandNoise(int length, double centre, double width, int rate, int seed)
    {
        float[] samples = White(length, seed);
        double angle = 2 * Math.PI * centre / rate, alpha = Math.Sin(angle) * width / centre / 2;
        for (int pass = 0; pass < 3; pass++)
        {
            double x1 = 0, x2 = 0, y1 = 0, y2 = 0;
            foreach (ref float sample in samples.AsSpan())
            {
                double y = ((alpha * (sample - x2)) + (2 * Math.Cos(angle) * y1) - ((1 - alpha) * y2)) / (1 + alpha);
                (x2, x1, y2, y1, sample) = (x1, sample, y1, y, (float)y);
            }
        }

        return Normalise(samples);
    }

    /// <summary>
    /// A unit-variance draw from a squared-exponential process: white noise through a Gaussian filter.
    /// </summary>
    public static float[] SmoothProcess(int length, double timescale, int seed)
    {
        const int PerTimescale = 3, Reach = 12;
        float[] noise = White((int)(length / timescale * PerTimescale) + (2 * Reach) + 1, seed);
        double height = Math.Sqrt(1 / (PerTimescale * Math.Sqrt(Math.PI / 2)));
        return Make(length, i =>
        {
            double position = (i / timescale * PerTimescale) + Reach, sum = 0;
            for (int k = (int)position - Reach + 1; k <= (int)position + Reach; k++)
            {
                sum += noise[k] * Math.Exp(-(position - k) * (position - k) / (PerTimescale * PerTimescale));
            }

            return height * sum;
        });
    }

    /// <summary>A log-normal envelope around −40 dB; the time-scale is in samples.</summary>
    public static float[] Envelope(int length, double timescale, int seed) =>
        [.. SmoothProcess(length, timescale, seed).Select(x => 0.01f * MathF.Exp(x))];

    /// <summary>Stretches of every kind and length, at levels from −240 dB to +100 dB.</summary>
    public static float[] Chaos(int length, int seed)
    {
        var random = new Random(seed);
        (int left, int kind, double level) = (0, 0, 0);
        return Make(length, i =>
        {
            if (left-- == 0)
            {
                (left, kind) = ((int)Math.Exp(9 * random.NextDouble()), random.Next(6));
                level = Math.Pow(10, 5 - (17 * random.NextDouble()));
            }

            return level * kind switch
            {
                0 => 0,
                1 => double.NaN,
                2 => 1,
                3 => Math.Sin(i * 0.05),
                4 => i % 97 == 0 ? 1 : 0,
                _ => random.Gaussian(),
            };
        });
    }

    public static float[] Times(this float[] a, float[] b) => Make(a.Length, i => a[i] * b[i]);

    public static float[] Plus(this float[] a, float[] b) => Make(a.Length, i => a[i] + b[i]);

    public static double Rms(this IEnumerable<float> samples) => Math.Sqrt(samples.Average(x => (double)x * x));

    public static double Decibels(double amplitude) => 20 * Math.Log10(amplitude);

    /// <summary>
    /// The truth's variance over the mean squared error, in dB (Turner 2010, eq. 3.25, counting bias).
    /// </summary>
    public static double Snr(IReadOnlyList<float> truth, IReadOnlyList<float> estimate)
    {
        float mean = truth.Average();
        return Decibels(truth.Select(x => x - mean).Rms() / truth.Zip(estimate, (a, b) => a - b).Rms());
    }

    private static float[] Normalise(float[] samples)
    {
        double rms = samples.Rms();
        return Make(samples.Length, i => samples[i] / rms);
    }
}

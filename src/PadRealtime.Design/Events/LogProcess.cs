using PadRealtime.Numerics;

namespace PadRealtime.Design.Events;

/// <summary>
/// A positive curve whose log is a Gaussian process with a squared-exponential covariance. It has no mean, since a
/// drawn force is scaled to the strength of the inferred one.
/// </summary>
/// <param name="Deviation">The log's standard deviation.</param>
/// <param name="Timescale">The length-scale, in steps.</param>
internal readonly record struct LogProcess(float Deviation, float Timescale)
{
    public const float MostDeviation = 10, LeastTimescale = 0.5f, MostTimescale = 10_000;

    /// <summary>By moments: neighbouring steps of such a process correlate by exp(−1 / 2ℓ²).</summary>
    public static LogProcess Fit(float[] logs, float[] weights)
    {
        double total = weights.Sum(weight => (double)weight), mean = Average(k => logs[k]);
        double variance = Average(k => Math.Pow(logs[k] - mean, 2)) + 1e-12;
        double correlation = 1 - (Average(k => Math.Pow(logs[k] - logs[Math.Max(0, k - 1)], 2)) / (2 * variance));
        double timescale = Math.Sqrt(-0.5 / Math.Log(Math.Clamp(correlation, 1e-3, 1 - 1e-9)));
        return new LogProcess(
            (float)Math.Min(Math.Sqrt(variance), MostDeviation),
            (float)Math.Clamp(timescale, LeastTimescale, MostTimescale));

        double Average(Func<int, double> of) => Enumerable.Range(0, logs.Length).Sum(k => weights[k] * of(k)) / total;
    }

    /// <summary>
    /// Adds a share of a draw to some logs. The draw is a row of Gaussian bumps with random heights,
    /// whose covariance is the squared exponential. It does not allocate.
    /// </summary>
    public void AddDraw(CounterRandom random, float share, Span<float> logs)
    {
        float spacing = Timescale * 0.8f, reach = 3 * Timescale;
        float scale = share * Deviation * MathF.Sqrt(spacing / (Timescale * MathF.Sqrt(MathF.PI / 2)));
        double bend = Math.Exp(-2.0 / (Timescale * Timescale));
        for (int bump = 0; (bump * spacing) - reach < logs.Length + reach; bump++)
        {
            // A bump's ratio from one step to the next changes by a constant factor.
            double centre = (bump * spacing) - reach;
            int first = Math.Max(0, (int)Math.Ceiling(centre - reach));
            double from = (first - centre) / Timescale, height = scale * random[bump].Gaussian * Math.Exp(-from * from);
            double ratio = Math.Exp(-((2 * from) + (1 / Timescale)) / Timescale);
            for (int k = first; k < Math.Min(logs.Length, centre + reach); k++, height *= ratio, ratio *= bend)
            {
                logs[k] += (float)height;
            }
        }
    }
}

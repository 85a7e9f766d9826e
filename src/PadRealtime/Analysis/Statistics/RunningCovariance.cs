using static PadRealtime.Numerics.Spans;

namespace PadRealtime.Analysis;

/// <summary>The mean and covariance of vectors that come one at a time, by Welford's update.</summary>
internal sealed class RunningCovariance(int size)
{
    private readonly double[][] _scatter = [.. Enumerable.Range(0, size).Select(_ => new double[size])];
    private readonly double[] _deviation = new double[size];
    private long _count;

    public double[] Mean { get; } = new double[size];

    public void Add(ReadOnlySpan<double> vector)
    {
        vector.CopyTo(_deviation);
        AddScaled(_deviation, -1, Mean);
        AddScaled(Mean, 1.0 / ++_count, _deviation);
        for (int i = 0; i < size; i++)
        {
            AddScaled(_scatter[i].AsSpan(0, i + 1), _deviation[i] * (_count - 1) / _count, _deviation);
        }
    }

    public double[][] Covariance() => [.. _scatter.Select((row, i) =>
        row.Select((_, j) => _scatter[Math.Max(i, j)][Math.Min(i, j)] / Math.Max(1, _count)).ToArray())];
}

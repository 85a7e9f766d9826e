using BenchmarkDotNet.Attributes;
using PadRealtime.Numerics;
using static PadRealtime.Numerics.Spans;

namespace PadRealtime.Benchmarks.Kernels;

/// <summary>The predictor of order 2,400 that repair fits twice for a gap at 48 kHz.</summary>
public class LevinsonKernel
{
    private const int Size = 2401;

    private readonly double[] _column = [.. Enumerable.Range(0, Size).Select(lag => Math.Cos(lag) / (1 + lag))];
    private readonly double[] _forward = new double[Size], _backward = new double[Size];
    private readonly Levinson _levinson = new(Size);

    /// <summary>The whole filter and its mirror image, with one pass to update them and one for the mismatch.</summary>
    [Benchmark(Baseline = true)]
    public double UnfoldedInLanes()
    {
        Array.Clear(_forward);
        Array.Clear(_backward);
        (_forward[0], _backward[^1], double error) = (1, 1, _column[0]);
        for (int taps = 1; taps < Size; taps++)
        {
            double k = -Dot(_backward.AsSpan(^taps), _column.AsSpan(1)) / error;
            error *= 1 - (k * k);
            Span<double> forward = _forward.AsSpan(0, taps + 1), backward = _backward.AsSpan(^(taps + 1));
            Span<Vector<double>> f = Vectors(forward), b = Vectors(backward);
            for (int i = 0; i < f.Length; i++)
            {
                (f[i], b[i]) = (MulAdd(new(k), b[i], f[i]), MulAdd(new(k), f[i], b[i]));
            }

            for (int i = f.Length * Vector<double>.Count; i < forward.Length; i++)
            {
                (forward[i], backward[i]) = (forward[i] + (k * backward[i]), backward[i] + (k * forward[i]));
            }
        }

        return error;
    }

    [Benchmark]
    public double FoldedInLanes()
    {
        _levinson.Whiten(_column);
        return _levinson.Error;
    }
}

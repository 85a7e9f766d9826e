using System.Runtime.InteropServices;
using BenchmarkDotNet.Attributes;
using PadRealtime.Numerics;

namespace PadRealtime.Benchmarks.Kernels;

/// <summary>An exponential and a logarithm of each of 256 values.</summary>
public class ExpLogKernel
{
    private readonly float[] _values = White(256, seed: 1);

    private Span<Vector<float>> Vectors => MemoryMarshal.Cast<float, Vector<float>>(_values.AsSpan());

    [Benchmark(Baseline = true)]
    public float Scalar()
    {
        float sum = 0;
        foreach (float x in _values)
        {
            sum += MathF.Log(MathF.Exp(x));
        }

        return sum;
    }

    [Benchmark]
    public Vector<float> Framework()
    {
        Vector<float> sum = Vector<float>.Zero;
        foreach (Vector<float> x in Vectors)
        {
            sum += Vector.Log(Vector.Exp(x));
        }

        return sum;
    }

    [Benchmark]
    public Vector<float> InLanes()
    {
        Vector<float> sum = Vector<float>.Zero;
        foreach (Vector<float> x in Vectors)
        {
            sum += Lanes.Log(Lanes.Exp(x));
        }

        return sum;
    }
}

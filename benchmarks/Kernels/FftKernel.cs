using BenchmarkDotNet.Attributes;
using FftFlat;
using PadRealtime.Spectral;

namespace PadRealtime.Benchmarks.Kernels;

/// <summary>2,048 real points, forward and back.</summary>
public class FftKernel
{
    private const int Size = 2048;

    private readonly RealFourierTransform _library = new(Size);
    private readonly RealFft _ours = new(Size);
    private readonly double[] _doubles = [.. White(Size + 2, seed: 1).Select(x => (double)x)];
    private readonly float[] _samples = White(Size, seed: 1), _re = new float[Size], _im = new float[Size];

    [Benchmark(Baseline = true)]
    public void FftFlat() => _library.Inverse(_library.Forward(_doubles));

    [Benchmark]
    public void InLanes()
    {
        _ours.Forward(_samples, _re, _im);
        _ours.Inverse(_re, _im, _samples);
    }
}

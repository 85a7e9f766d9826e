using PadRealtime.Spectral;
using static MathNet.Numerics.SpecialFunctions;

namespace PadRealtime.IO.Devices;

/// <summary>
/// Band-limited interpolation, a frame at a time, at a ratio that may be trimmed while it runs. The kernel is a
/// Kaiser-windowed sinc: flat to 82% of the lower Nyquist frequency, and about 90 dB down from that frequency on.
/// </summary>
internal sealed class Resampler
{
    // Both are counted at the lower of the two rates.
    public const int Taps = 64;
    private const int Phases = 256;

    private const double Cutoff = 0.91;
    private const double KaiserBeta = 9;

    private readonly double _nominalStep;
    private readonly int _taps;
    private readonly int _phases;
    private readonly float[] _kernels;

    // Each channel's history is stored twice over, so that its last taps are always contiguous.
    private readonly float[] _history;
    private int _oldest;

    // How far the next output lies beyond the middle of the history, in input frames.
    private double _position = 1;

    public Resampler(int inputRate, int outputRate, int channels)
    {
        _nominalStep = (double)inputRate / outputRate;
        double stretch = Math.Max(1, _nominalStep);
        _taps = (int)Math.Ceiling(Taps * stretch / 16) * 16;
        _phases = (int)Math.Ceiling(Phases / stretch);
        _history = new float[2 * _taps * channels];
        _kernels = Array.ConvertAll(
            Sinc.Tabulate(_taps, _phases, _phases + 1, Kaiser, Cutoff / stretch), tap => (float)tap);
    }

    /// <summary>How much faster than the nominal ratio the input is used: 1e-4 is 100 parts per million.</summary>
    public double Trim { get; set; }

    /// <summary>In frames of output, to the nearest.</summary>
    public int Delay => (int)Math.Round(_taps / 2 / _nominalStep);

    public bool NeedsInput => _position >= 1;

    /// <summary>Takes a frame, when <see cref="NeedsInput"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Push(ReadOnlySpan<float> frame)
    {
        for (int channel = 0; channel < frame.Length; channel++)
        {
            int index = (2 * _taps * channel) + _oldest;
            _history[index] = _history[index + _taps] = frame[channel];
        }

        _oldest = _oldest + 1 == _taps ? 0 : _oldest + 1;
        _position--;
    }

    /// <summary>Gives a frame, unless <see cref="NeedsInput"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Pull(Span<float> frame)
    {
        double phase = _position * _phases;
        int row = Math.Min((int)phase, _phases - 1);
        float between = (float)(phase - row);
        ReadOnlySpan<float> before = _kernels.AsSpan(row * _taps, _taps);
        ReadOnlySpan<float> after = _kernels.AsSpan((row + 1) * _taps, _taps);
        for (int channel = 0; channel < frame.Length; channel++)
        {
            ReadOnlySpan<float> history = _history.AsSpan((2 * _taps * channel) + _oldest, _taps);
            Vector<float> early = Vector<float>.Zero, late = Vector<float>.Zero;
            for (int tap = 0; tap < history.Length; tap += Vector<float>.Count)
            {
                var samples = new Vector<float>(history[tap..]);
                early += samples * new Vector<float>(before[tap..]);
                late += samples * new Vector<float>(after[tap..]);
            }

            frame[channel] = Vector.Sum(early + ((late - early) * between));
        }

        _position += _nominalStep * (1 + Trim);
    }

    private static double Kaiser(double x) =>
        BesselI0(KaiserBeta * Math.Sqrt(Math.Max(0, 1 - (x * x)))) / BesselI0(KaiserBeta);
}

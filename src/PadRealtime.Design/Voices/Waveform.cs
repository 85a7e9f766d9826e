using PadRealtime.Numerics;

namespace PadRealtime.Design.Voices;

/// <summary>
/// The latest amplitudes, at several steps to a frame. The lag signal is read from them, and so is the sound, through
/// a low-pass filter that takes off the harmonics that would alias.
/// </summary>
internal sealed class Waveform
{
    /// <summary>The share of the sample rate that the filter leaves as it is.</summary>
    public const double Passband = 0.4;

    private const int LeastStepRate = 176_400, FilterFrames = 64;

    /// <summary>As a share of the sample rate. The filter is 90 dB down by a half.</summary>
    private const double Cutoff = 0.44;

    private const double OffsetHertz = 5;

    private readonly float[] _filter, _ring;
    private readonly int _length;
    private readonly double _leak;
    private double _offset;
    private int _next, _filled;

    public Waveform(int sampleRate)
    {
        StepsInFrame = Math.Max(2, (LeastStepRate + sampleRate - 1) / sampleRate);
        StepRate = StepsInFrame * sampleRate;
        double[] window = MathNet.Numerics.Window.BlackmanHarris(FilterFrames * StepsInFrame);
        double band = 2 * Cutoff / StepsInFrame, middle = (window.Length - 1) / 2.0;
        _filter =
            [.. window.Select((taper, i) => (float)(taper * band * MathNet.Numerics.Trig.Sinc(band * (i - middle))))];
        _length = Math.Max((int)(VoiceModel.Lag * StepRate / VoiceModel.LowestHertz) + 2, _filter.Length);
        _leak = Math.Tau * OffsetHertz / sampleRate;
        _ring = new float[2 * _length];
    }

    public int StepsInFrame { get; }

    public int StepRate { get; }

    public void Reset()
    {
        Array.Clear(_ring);
        (_offset, _next, _filled) = (0, 0, 0);
    }

    /// <summary>The frame that ends with the last step, less the offset that conditioning on the lag brings.</summary>
    public double TakeFrame()
    {
        double frame = Lanes.Dot(_filter, _ring.AsSpan(_next + _length - _filter.Length, _filter.Length)) - _offset;
        _offset += (_leak * frame) + 1e-30; // The last term keeps it from decaying into the denormal range.
        return frame;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(float amplitude)
    {
        _ring[_next] = _ring[_next + _length] = amplitude;
        (_next, _filled) = (_next + 1 == _length ? 0 : _next + 1, Math.Min(_filled + 1, _length));
    }

    /// <summary>The amplitude a step or more before the next one, or null before the sound began.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float? Ago(double steps)
    {
        int whole = (int)steps, at = _next + _length - whole;
        return whole < _filled ? float.Lerp(_ring[at], _ring[at - 1], (float)(steps - whole)) : null;
    }
}

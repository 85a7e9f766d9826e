using PadRealtime.Spectral;
using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.IO.Loudness;

/// <summary>The highest that any channel's waveform reaches at or between samples, by eightfold oversampling.</summary>
internal sealed class TruePeak(int channels)
{
    public const int Latency = Taps / 2;

    private const int Taps = 32, Phases = 8;

    /// <summary>For each tap, its weight in each phase.</summary>
    private static readonly float[] Kernel = [.. Sinc.Tabulate(Taps, Phases, Phases, x => Math.Pow(1 - (x * x), 2))
        .Index().OrderBy(weight => weight.Index % Taps).Select(weight => (float)weight.Item)];

    // Each channel's history is stored twice over, so that its last taps are always contiguous.
    private readonly float[] _history = new float[2 * Taps * channels];
    private int _oldest;

    /// <summary>Takes a frame, and gives the peak that follows the one <see cref="Latency"/> frames ago.</summary>
    public float Next(ReadOnlySpan<float> frame)
    {
        (Vector4 peaks, int newest) = (default, _oldest);
        _oldest = (_oldest + 1) % Taps;
        ReadOnlySpan<Vector4> kernel = System.Runtime.InteropServices.MemoryMarshal.Cast<float, Vector4>(Kernel);
        for (int channel = 0; channel < frame.Length; channel++)
        {
            Span<float> history = _history.AsSpan(2 * Taps * channel, 2 * Taps);
            history[newest] = history[newest + Taps] = Flush(frame[channel]);
            (Vector4 early, Vector4 late) = (default, default);
            history = history.Slice(_oldest, Taps);
            for (int tap = 0; tap < history.Length; tap++)
            {
                early += kernel[2 * tap] * history[tap];
                late += kernel[(2 * tap) + 1] * history[tap];
            }

            peaks = Vector4.MaxNative(peaks, Vector4.MaxNative(Vector4.Abs(early), Vector4.Abs(late)));
        }

        return MathF.Max(MathF.Max(peaks.X, peaks.Y), MathF.Max(peaks.Z, peaks.W));
    }
}

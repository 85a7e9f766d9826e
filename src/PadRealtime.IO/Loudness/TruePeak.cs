using PadRealtime.Spectral;
using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.IO.Loudness;

/// <summary>The highest that any channel's waveform reaches at or between samples, by eightfold oversampling.</summary>
internal sealed class TruePeak(int channels)
{
    public const int Latency = Taps / 2, MostFrames = 256;

    private const int Taps = 32, Phases = 8, Kept = Taps - 1, Line = Kept + MostFrames;

    /// <summary>For each tap, its weight in each phase.</summary>
    private static readonly float[] Kernel = [.. Sinc.Tabulate(Taps, Phases, Phases, x => Math.Pow(1 - (x * x), 2))
        .Index().OrderBy(weight => weight.Index % Taps).Select(weight => (float)weight.Item)];

    private readonly float[] _lines = new float[Line * channels], _peaks = new float[MostFrames];

    /// <summary>Gives, for each frame, the peak that follows the one <see cref="Latency"/> frames before it.</summary>
    public ReadOnlySpan<float> Measure(ReadOnlySpan<float> samples)
    {
        int frames = samples.Length / channels;
        Span<Floats> peaks = Vectors(_peaks.AsSpan());
        peaks.Clear();
        for (int channel = 0; channel < channels; channel++)
        {
            Span<float> line = _lines.AsSpan(Line * channel, Line);
            for (int i = 0; i < frames; i++)
            {
                line[Kept + i] = Flush(samples[(i * channels) + channel]);
            }

            for (int i = 0; i * Floats.Count < frames; i++)
            {
                peaks[i] = Max(peaks[i], Highest(line.Slice(i * Floats.Count, Kept + Floats.Count), Kernel));
            }

            line.Slice(frames, Kept).CopyTo(line);
        }

        return _peaks.AsSpan(0, frames);
    }

    /// <summary>Each lane is a frame, and each sum a phase. Reading a static here would spill the sums.</summary>
    private static Floats Highest(ReadOnlySpan<float> line, ReadOnlySpan<float> kernel)
    {
        Floats a = default, b = default, c = default, d = default, e = default, f = default, g = default, h = default;
        for (int tap = 0; tap < Taps; tap++)
        {
            var x = new Floats(line[tap..]);
            ReadOnlySpan<float> weights = kernel.Slice(tap * Phases, Phases);
            (a, b) = (MulAdd(x, All(weights[0]), a), MulAdd(x, All(weights[1]), b));
            (c, d) = (MulAdd(x, All(weights[2]), c), MulAdd(x, All(weights[3]), d));
            (e, f) = (MulAdd(x, All(weights[4]), e), MulAdd(x, All(weights[5]), f));
            (g, h) = (MulAdd(x, All(weights[6]), g), MulAdd(x, All(weights[7]), h));
        }

        return Larger(Larger(Larger(a, b), Larger(c, d)), Larger(Larger(e, f), Larger(g, h)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Floats Larger(Floats a, Floats b) => Max(Vector.Abs(a), Vector.Abs(b));
}

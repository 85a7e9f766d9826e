using PadRealtime.Numerics;
using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Denoising;

/// <summary>
/// A value for each band, with margins that mirror the spectrum, so that neighbours can be read anywhere.
/// </summary>
internal sealed class BandArray(int bands)
{
    /// <summary>How far past either end a read may go.</summary>
    public const int Margin = 128;

    private readonly AlignedArray<float> _values = new(Margin + (Groups(bands) * Floats.Count) + Margin);

    public Span<float> Values => _values.AsSpan(Margin, bands);

    public Span<Floats> Vectors => Shifted(0);

    /// <summary>The vectors whose lanes hold the bands <paramref name="offset"/> higher.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<Floats> Shifted(int offset) => Lanes.Vectors(Slice(offset, _values.Span.Length - (2 * Margin)));

    public void Clear() => _values.Span.Clear();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<float> Slice(int start, int length) => _values.AsSpan(Margin + start, length);

    /// <summary>Refreshes the margins, as far as <paramref name="reach"/>, after the bands have changed.</summary>
    public void Mirror(int reach)
    {
        // At the lowest rates the spectrum is shorter than the reach, and its reflection is reflected in turn.
        for (int done = 0; done < reach; done += bands - 1)
        {
            int count = Math.Min(reach - done, bands - 1);
            Span<float> below = Slice(-done - count, count), above = Slice(bands + done, count);
            Slice(1 - done, count).CopyTo(below);
            Slice(bands - 1 + done - count, count).CopyTo(above);
            below.Reverse();
            above.Reverse();
        }
    }
}

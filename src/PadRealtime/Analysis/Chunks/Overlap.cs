namespace PadRealtime.Analysis.Chunks;

/// <summary>A window on a long series, in which overlapping chunks add up before their entries are handed on.</summary>
/// <param name="width">Values in an entry.</param>
/// <param name="capacity">The most entries that are open at once.</param>
internal sealed class Overlap(int width, int capacity)
{
    private readonly float[] _values = new float[width * capacity];

    /// <summary>The first entry that is still open.</summary>
    public long First { get; private set; }

    public Span<float> this[long entry] => _values.AsSpan((int)(entry - First) * width, width);

    public ReadOnlySpan<float> Before(long end) => _values.AsSpan(0, (int)(end - First) * width);

    public void MoveTo(long first)
    {
        int done = Before(first).Length;
        _values.AsSpan(done).CopyTo(_values);
        _values.AsSpan(^done..).Clear();
        First = first;
    }
}

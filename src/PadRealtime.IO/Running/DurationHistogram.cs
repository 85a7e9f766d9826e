namespace PadRealtime.IO.Running;

/// <summary>
/// Quantiles of any number of durations in fixed memory, to within 2%. One thread adds; any thread may read.
/// </summary>
internal sealed class DurationHistogram
{
    // Buckets are laid out like floating-point numbers: an octave, then this many bits within it.
    private const int FractionBits = 5;

    private readonly long[] _counts = new long[64 << FractionBits];

    public long Count { get; private set; }

    public long Maximum { get; private set; }

    public void Add(long duration)
    {
        int shift = Math.Max(0, BitOperations.Log2((ulong)duration) - FractionBits);
        _counts[(shift << FractionBits) + (duration >> shift)]++;
        Maximum = Math.Max(Maximum, duration);
        Count++;
    }

    public long Quantile(double fraction)
    {
        long rank = (long)Math.Ceiling(fraction * Count);
        for (int bucket = 0; bucket < _counts.Length; bucket++)
        {
            rank -= _counts[bucket];
            if (rank <= 0)
            {
                int shift = Math.Max(0, (bucket >> FractionBits) - 1);
                long start = (long)(bucket - (shift << FractionBits)) << shift;
                return Math.Min(Maximum, start + ((1L << shift) / 2));
            }
        }

        return Maximum;
    }
}

namespace PadRealtime.Spectral;

/// <summary>Cuts blocks of any size at the ends of hops, so that nothing depends on where a block ends.</summary>
/// <param name="hop">The length of a hop, in frames or in samples.</param>
internal struct HopCounter(int hop)
{
    /// <summary>How much of the present hop has passed.</summary>
    public int Filled { get; private set; }

    /// <summary>How much of what is available belongs to the present hop.</summary>
    public readonly int Fit(int available) => Math.Min(available, hop - Filled);

    /// <summary>Passes over what fits. Returns whether that ends the hop, and if so starts the next.</summary>
    public bool Advance(int count)
    {
        Filled = Filled + count == hop ? 0 : Filled + count;
        return Filled == 0;
    }
}

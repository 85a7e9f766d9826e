namespace PadRealtime.Analysis;

/// <summary>
/// A sound cut into cells so short that the envelope is constant in each. A cell's mean square and count are then all
/// that a white carrier's likelihood (Turner 2010, eq. 3.63) needs of it.
/// </summary>
/// <param name="Hop">The frames in a cell.</param>
/// <param name="Power">Each cell's mean square.</param>
/// <param name="Count">The independent samples that each is worth; 0 when it is missing or digitally silent.</param>
internal sealed record Cells(int Hop, double[] Power, double[] Count)
{
    /// <summary>The least power against the sound's mean (−100 dB), since zero would pull without limit.</summary>
    public const double Floor = 1e-10;

    public int Length => Power.Length;

    /// <summary>At most so many cells, from one on.</summary>
    public Cells Slice(int first, int most)
    {
        Range kept = first..Math.Min(Length, first + most);
        return new Cells(Hop, Power[kept], Count[kept]);
    }

    /// <summary>Measures the whole sound, or at most <paramref name="most"/> cells from a frame on.</summary>
    public static Cells Measure(Sound sound, int hop, double sampleWorth, int start = 0, int most = int.MaxValue)
    {
        int length = Math.Min(most, ((sound.Frames - start - 1) / hop) + 1);
        var cells = new Cells(hop, new double[length], new double[length]);
        for (int i = 0; i < length; i++)
        {
            int first = start + (i * hop);
            (double energy, int samples) = sound.Energy(first, first + Math.Min(hop, sound.Frames - first));
            cells.Power[i] = (energy / Math.Max(1, samples)) + (Floor * sound.Power);
            cells.Count[i] = sampleWorth * samples / sound.Channels;
        }

        return cells;
    }
}

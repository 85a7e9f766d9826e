namespace PadRealtime.Denoising.Speech;

/// <summary>
/// The frequencies at which the speech prior works. They are the same at every sample rate, so one network serves all.
/// </summary>
internal static class SpeechGrid
{
    /// <summary>
    /// Cells get a gain each. Fine ones resolve harmonics up to 6 kHz, and wide ones go on to 24 kHz.
    /// </summary>
    public const int FineCells = 256, Cells = FineCells + 48;

    /// <summary>The network hears bands, and gives each a bias. Its slopes, which vary less, stand at knots.</summary>
    public const int Bands = 64, Knots = 16;

    public const double HertzPerCell = 48000.0 / 2048;

    private const int CellsPerWideCell = 16;

    public static double[] CellHertz() => Tabulate(Cells, cell => HertzPerCell * (cell < FineCells
        ? cell
        : FineCells + ((cell - FineCells) * CellsPerWideCell) + ((CellsPerWideCell - 1) / 2.0)));

    /// <summary>How many fine cells a cell is as wide as.</summary>
    public static int CellWidth(int cell) => cell < FineCells ? 1 : CellsPerWideCell;

    public static double[] BandHertz() => Warped(Bands, 20000);

    public static double[] KnotHertz() => Warped(Knots, 12000);

    /// <summary>Evenly spaced below about 600 Hz and logarithmically above, as the ear is.</summary>
    private static double[] Warped(int count, double top) =>
        Tabulate(count, i => 600 * (Math.Pow(1 + (top / 600), i / (count - 1.0)) - 1));

    private static double[] Tabulate(int count, Func<int, double> hertz)
    {
        double[] values = new double[count];
        for (int i = 0; i < count; i++)
        {
            values[i] = hertz(i);
        }

        return values;
    }
}

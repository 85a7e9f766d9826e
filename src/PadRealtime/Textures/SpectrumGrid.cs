using PadRealtime.Filterbanks;

namespace PadRealtime.Textures;

/// <summary>
/// Cells evenly spaced on the ERB scale from 0 to 22 kHz, and the way between them and an FFT's bins.
/// </summary>
internal sealed class SpectrumGrid
{
    private const double TopHertz = 22_000;

    private readonly int _cells;
    private readonly float[] _cellOfBin, _binOfEdge;

    public SpectrumGrid(int cells, int bins, double hertzPerBin)
    {
        _cells = cells;
        double spacing = Erb.Number(TopHertz) / cells;
        _cellOfBin = [.. Enumerable.Range(0, bins).Select(k => (float)(Erb.Number(k * hertzPerBin) / spacing))];
        _binOfEdge = [.. Enumerable.Range(0, cells + 1).Select(i => (float)(Erb.Hertz(i * spacing) / hertzPerBin))];
    }

    /// <summary>How many bins wide a cell is.</summary>
    public float BinsIn(int cell) => _binOfEdge[cell + 1] - _binOfEdge[cell];

    /// <summary>Gives each cell the mean of the bins that it covers, and 0 above the last of them.</summary>
    public void ToCells(ReadOnlySpan<float> bins, Span<float> cells)
    {
        for (int i = 0; i < _cells; i++)
        {
            // Bin k covers k ± ½.
            float from = _binOfEdge[i] + 0.5f, to = MathF.Min(_binOfEdge[i + 1] + 0.5f, _cellOfBin.Length), sum = 0;
            for (int k = (int)from; k < to; k++)
            {
                sum += bins[k] * (MathF.Min(k + 1, to) - MathF.Max(k, from));
            }

            cells[i] = to > from ? sum / (to - from) : 0;
        }
    }

    /// <summary>Gives each bin the value between the nearest cells' centres, and 0 above the grid.</summary>
    public void ToBins(ReadOnlySpan<float> cells, Span<float> bins)
    {
        for (int k = 0; k < _cellOfBin.Length; k++)
        {
            float position = MathF.Max(0, _cellOfBin[k] - 0.5f);
            int below = (int)position;
            bins[k] = below < _cells - 1 ? float.Lerp(cells[below], cells[below + 1], position - below) : 0;
        }
    }
}

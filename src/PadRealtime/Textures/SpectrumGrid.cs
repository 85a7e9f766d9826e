using PadRealtime.Numerics;
using PadRealtime.Spectral;
using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Textures;

/// <summary>
/// Cells evenly spaced on the ERB scale from 0 to 22 kHz, and the way between them and an FFT's bins.
/// </summary>
internal sealed class SpectrumGrid
{
    private const double TopHertz = 22_000;

    private readonly int _cells;
    private readonly float[] _binOfEdge;

    /// <summary>For each bin, how far it is from one cell's centre towards the next.</summary>
    private readonly float[] _shares;

    /// <summary>For each cell, the first bin at or above its centre. The first cell has those below it too.</summary>
    private readonly int[] _firstBins;

    public SpectrumGrid(int cells, int bins, double hertzPerBin)
    {
        _cells = cells;
        double spacing = Erb.Number(TopHertz) / cells;
        _binOfEdge = [.. Enumerable.Range(0, cells + 1).Select(i => (float)(Erb.Hertz(i * spacing) / hertzPerBin))];
        (_shares, _firstBins) = (new float[bins], [.. Enumerable.Repeat(bins, cells)]);
        for (int k = 0, cell = 0; k < bins; k++)
        {
            float position = MathF.Max(0, (float)(Erb.Number(k * hertzPerBin) / spacing) - 0.5f);
            _shares[k] = position - (int)position;
            while (cell < cells && cell <= position)
            {
                _firstBins[cell++] = k;
            }
        }
    }

    /// <summary>How many bins wide a cell is.</summary>
    public float BinsIn(int cell) => _binOfEdge[cell + 1] - _binOfEdge[cell];

    /// <summary>Gives each cell the mean of the bins that it covers, and 0 above the last of them.</summary>
    public void ToCells(ReadOnlySpan<float> bins, Span<float> cells)
    {
        for (int i = 0; i < _cells; i++)
        {
            // Bin k covers k ± ½.
            float from = _binOfEdge[i] + 0.5f, to = MathF.Min(_binOfEdge[i + 1] + 0.5f, _shares.Length);
            (int first, int last) = ((int)from, (int)MathF.Ceiling(to) - 1);
            if (to <= from || first == last)
            {
                cells[i] = to <= from ? 0 : bins[first];
                continue;
            }

            float ends = (bins[first] * (first + 1 - from)) + (bins[last] * (to - last));
            cells[i] = (ends + (float)Sums.Sum(bins[(first + 1)..last])) / (to - from);
        }
    }

    /// <summary>Gives each bin the value between the nearest cells' centres, and 0 above the grid.</summary>
    public void ToBins(ReadOnlySpan<float> cells, Span<float> bins)
    {
        for (int i = 0; i < _cells - 1; i++)
        {
            Span<float> between = bins[_firstBins[i].._firstBins[i + 1]], shares = _shares.AsSpan(_firstBins[i]);
            Span<Floats> vectors = Vectors(between);
            for (int k = 0; k < vectors.Length; k++)
            {
                vectors[k] = Vector.Lerp(All(cells[i]), All(cells[i + 1]), Vectors(shares)[k]);
            }

            for (int k = vectors.Length * Floats.Count; k < between.Length; k++)
            {
                between[k] = float.Lerp(cells[i], cells[i + 1], shares[k]);
            }
        }

        bins[_firstBins[^1].._shares.Length].Clear();
    }
}

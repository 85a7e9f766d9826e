namespace PadRealtime.Host.Commands.Tracking;

/// <summary>
/// A series of any length in a fixed number of columns. When they are full, neighbours merge and each column from
/// then on takes twice as many entries.
/// </summary>
/// <param name="width">Values in an entry.</param>
/// <param name="merge">Combines two values: a sum, or a maximum.</param>
internal sealed class Overview(int width, Func<double, double, double> merge)
{
    public const int MostColumns = 2048;

    private readonly double[] _values = new double[MostColumns * width];
    private long _entries;
    private long _entriesPerColumn = 1;

    public int Columns => (int)((_entries + _entriesPerColumn - 1) / _entriesPerColumn);

    public double this[int column, int index] => _values[(column * width) + index];

    /// <summary>The last column may hold fewer than the others.</summary>
    public long EntriesIn(int column) => Math.Min(_entriesPerColumn, _entries - (column * _entriesPerColumn));

    /// <summary>The middle of a column, counted in entries.</summary>
    public double CentreOf(int column) => (column * _entriesPerColumn) + ((EntriesIn(column) - 1) / 2.0);

    public void Add(ReadOnlySpan<double> entry)
    {
        if (_entries == MostColumns * _entriesPerColumn)
        {
            Halve();
        }

        (long column, long earlier) = Math.DivRem(_entries++, _entriesPerColumn);
        Span<double> values = _values.AsSpan((int)column * width, width);
        for (int i = 0; i < width; i++)
        {
            values[i] = earlier == 0 ? entry[i] : merge(values[i], entry[i]);
        }
    }

    private void Halve()
    {
        for (int column = 0; column < MostColumns / 2; column++)
        {
            for (int i = 0; i < width; i++)
            {
                _values[(column * width) + i] = merge(this[2 * column, i], this[(2 * column) + 1, i]);
            }
        }

        _entriesPerColumn *= 2;
    }
}

namespace PadRealtime.Design.Spikes;

/// <summary>The Hungarian algorithm, by shortest augmenting paths: O(n³).</summary>
internal static class Hungarian
{
    private const int None = -1;

    /// <summary>For a square table of finite costs, the row of each column in the matching of least cost.</summary>
    public static int[] Match(double[][] costs)
    {
        int size = costs.Length;
        double[] prices = new double[size], lengths = new double[size];
        int[] rows = new int[size], previous = new int[size], columns = [.. Enumerable.Range(0, size)];
        Array.Fill(rows, None);
        for (int newRow = 0; newRow < size; newRow++)
        {
            // Dijkstra's search from the new row to a free column. The columns still open are the first in the list.
            Array.Fill(lengths, double.PositiveInfinity);
            (int column, int open) = (None, size);
            do
            {
                double[] row = costs[column == None ? newRow : rows[column]];
                double start = column == None ? 0 : lengths[column] - (row[column] - prices[column]);
                (int nearest, double least) = (0, double.PositiveInfinity);
                for (int i = 0; i < open; i++)
                {
                    int next = columns[i];
                    if (start + row[next] - prices[next] is var length && length < lengths[next])
                    {
                        (lengths[next], previous[next]) = (length, column);
                    }

                    if (lengths[next] < least)
                    {
                        (nearest, least) = (i, lengths[next]);
                    }
                }

                column = columns[nearest];
                (columns[nearest], columns[open - 1]) = (columns[open - 1], column);
                open--;
            }
            while (rows[column] != None);

            foreach (int reached in columns.AsSpan(open))
            {
                prices[reached] += lengths[reached] - lengths[column];
            }

            for (; column != None; column = previous[column])
            {
                rows[column] = previous[column] == None ? newRow : rows[previous[column]];
            }
        }

        return rows;
    }
}

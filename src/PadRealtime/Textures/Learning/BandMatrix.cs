using PadRealtime.Numerics;

namespace PadRealtime.Textures.Learning;

/// <summary>
/// A matrix with at most a row and a column for each band. It is a value, so its arithmetic leaves no garbage for a
/// collector that would pause the audio thread. MathNet's allocates for every operation, and starts threads.
/// </summary>
internal struct BandMatrix(int rows, int columns)
{
    private Cells _cells;

    public readonly int Rows => rows;

    public readonly int Columns => columns;

    public double this[int row, int column]
    {
        readonly get => _cells[(column * TextureBands.Count) + row];
        set => _cells[(column * TextureBands.Count) + row] = value;
    }

    public static BandMatrix operator +(in BandMatrix a, in BandMatrix b) => a.Plus(1, b);

    public static BandMatrix operator -(in BandMatrix a, in BandMatrix b) => a.Plus(-1, b);

    public static BandMatrix operator *(in BandMatrix a, in BandMatrix b)
    {
        var product = new BandMatrix(a.Rows, b.Columns);
        for (int j = 0; j < b.Columns; j++)
        {
            for (int i = 0; i < a.Rows; i++)
            {
                double sum = 0;
                for (int k = 0; k < a.Columns; k++)
                {
                    sum += a[i, k] * b[k, j];
                }

                product[i, j] = sum;
            }
        }

        return product;
    }

    public static BandMatrix Identity(int order) => new BandMatrix(order, order).Map((i, j, _) => i == j ? 1 : 0);

    /// <summary>This matrix plus a multiple of another.</summary>
    public readonly BandMatrix Plus(double factor, in BandMatrix other)
    {
        BandMatrix sum = this;
        for (int i = 0; i < columns * TextureBands.Count; i++)
        {
            sum._cells[i] += factor * other._cells[i];
        }

        return sum;
    }

    /// <summary>Applies a function of the row, the column and the value.</summary>
    public readonly BandMatrix Map(Func<int, int, double, double> function)
    {
        var mapped = new BandMatrix(rows, columns);
        for (int j = 0; j < columns; j++)
        {
            for (int i = 0; i < rows; i++)
            {
                mapped[i, j] = function(i, j, this[i, j]);
            }
        }

        return mapped;
    }

    /// <summary>The eigenvalues in rising order, with a column for each in <paramref name="vectors"/>.</summary>
    public readonly double[] Decompose(Eigensolver solver, out BandMatrix vectors)
    {
        double[] values = solver.Solve(_cells, Rows, TextureBands.Count, out double[] found);
        vectors = Map((i, j, _) => found[(j * values.Length) + i]);
        return values;
    }

    /// <summary>Applies a function to the eigenvalues.</summary>
    public readonly BandMatrix MapEigenvalues(Eigensolver solver, Func<double, double> function)
    {
        double[] mapped = [.. Decompose(solver, out BandMatrix vectors).Select(function)];
        return vectors.Map((_, j, x) => x * mapped[j]) * vectors.Transpose();
    }

    public readonly BandMatrix Transpose()
    {
        var transpose = new BandMatrix(columns, rows);
        for (int j = 0; j < columns; j++)
        {
            for (int i = 0; i < rows; i++)
            {
                transpose[j, i] = this[i, j];
            }
        }

        return transpose;
    }

    public readonly BandMatrix LastColumns(int count)
    {
        var last = new BandMatrix(rows, count);
        _cells[((columns - count) * TextureBands.Count)..(columns * TextureBands.Count)].CopyTo(last._cells);
        return last;
    }

    public readonly double[] Diagonal()
    {
        double[] diagonal = new double[Math.Min(rows, columns)];
        for (int i = 0; i < diagonal.Length; i++)
        {
            diagonal[i] = this[i, i];
        }

        return diagonal;
    }

    public readonly double Trace() => Diagonal().Sum();

    [InlineArray(TextureBands.Count * TextureBands.Count)]
    private struct Cells
    {
        private double _first;
    }
}

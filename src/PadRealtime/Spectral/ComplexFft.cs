using System.Runtime.InteropServices;
using PadRealtime.Numerics;
using static PadRealtime.Numerics.Lanes;
using static PadRealtime.Spectral.ComplexLanes;

namespace PadRealtime.Spectral;

/// <summary>
/// A complex FFT for any vector width. The input is rows of lanes. Each lane transforms its own column, by decimation
/// in frequency; then squares of rows are transposed, and a short transform across the lanes finishes the job. The
/// references are unchecked, since bounds checks would cost as much as the butterflies.
/// </summary>
internal sealed class ComplexFft
{
    private readonly int _size, _rows;

    /// <summary>The length of the columns' last transforms, which need no twiddles of their own: 4 or 8.</summary>
    private readonly int _leaf;

    private readonly AlignedArray<ComplexLanes> _input, _columns, _laneTwiddles;

    /// <summary>The row of each leaf's first bin.</summary>
    private readonly int[] _leafRows;

    /// <summary>e^(−2πik / n), where n is the number of rows, or the size if the transform is not in vectors.</summary>
    private readonly Vector2[] _roots;

    /// <param name="size">A power of two.</param>
    public ComplexFft(int size)
    {
        if (!BitOperations.IsPow2(size))
        {
            throw new ArgumentOutOfRangeException(nameof(size), size, "The size of an FFT must be a power of two.");
        }

        (_size, _rows) = (size, Groups(size));
        _leaf = BitOperations.Log2((uint)_rows) % 2 == 0 ? 4 : 8;
        (_input, _columns, _laneTwiddles) = (new(_rows), new(_rows), new(_rows));
        _roots = new Vector2[IsInVectors ? _rows : size];
        for (int k = 0; k < _roots.Length; k++)
        {
            _roots[k] = Root(k, _roots.Length);
        }

        _leafRows = new int[_rows / _leaf];
        for (int leaf = 0; leaf < _leafRows.Length; leaf++)
        {
            // Each pass sorts the bins by their next lowest digit in base four.
            for (int rest = leaf, count = _leafRows.Length; count > 1; rest /= 4, count /= 4)
            {
                _leafRows[leaf] = (4 * _leafRows[leaf]) + (rest % 4);
            }

            for (int i = 0; i < _leaf * Floats.Count; i++)
            {
                (int bin, int lane) = Math.DivRem(i, Floats.Count);
                Vector2 root = Root((_leafRows[leaf] + (bin * _leafRows.Length)) * lane, size);
                Set(_laneTwiddles.Span, (leaf * _leaf * Floats.Count) + i, root.X, root.Y);
            }
        }
    }

    /// <summary>Where <see cref="Transform"/> takes its values from, in order. It leaves them changed.</summary>
    public Span<ComplexLanes> Input => _input.Span;

    private bool IsInVectors => Shuffles.Transposes && _rows >= Floats.Count;

    /// <summary>Puts one value among rows.</summary>
    public static void Set(Span<ComplexLanes> rows, int index, float re, float im)
    {
        Span<float> row = MemoryMarshal.Cast<ComplexLanes, float>(rows.Slice(index / Floats.Count, 1));
        (row[index % Floats.Count], row[Floats.Count + (index % Floats.Count)]) = (re, im);
    }

    /// <summary>X[k] = Σ x[n] e^(−2πikn / size), in place.</summary>
    public void Forward(Span<float> re, Span<float> im)
    {
        Span<Floats> reRows = Vectors(re[.._size]), imRows = Vectors(im[.._size]);
        for (int row = 0; row < reRows.Length; row++)
        {
            Input[row] = new(reRows[row], imRows[row]);
        }

        for (int n = reRows.Length * Floats.Count; n < _size; n++)
        {
            Set(Input, n, re[n], im[n]);
        }

        Transform(re, im);
    }

    /// <summary>The same, from <see cref="Input"/>.</summary>
    public void Transform(Span<float> re, Span<float> im)
    {
        if (!IsInVectors)
        {
            TransformOneByOne(re[.._size], im[.._size]);
            return;
        }

        for (int length = _rows; length > _leaf; length /= 4)
        {
            SplitInFour(length / 4);
        }

        TransformLeaves();
        TransformAcross(ref Vectors(re[.._size])[0], ref Vectors(im[.._size])[0]);
    }

    private static Vector2 Root(int k, int size)
    {
        (double sin, double cos) = double.SinCosPi(-2.0 * k / size);
        return new((float)cos, (float)sin);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref T At<T>(ref T first, nint index) => ref Unsafe.Add(ref first, index);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ComplexLanes Everywhere(ref Vector2 root) => new(All(root.X), All(root.Y));

    /// <summary>The first halves of two rows side by side, or the second halves.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ComplexLanes Halves(ref ComplexLanes rows, nint row, int half) => new(
        Shuffles.Halves(ref At(ref rows, row).Re, ref At(ref rows, row + 4).Re, half),
        Shuffles.Halves(ref At(ref rows, row).Im, ref At(ref rows, row + 4).Im, half));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Transpose(ref ComplexLanes a, ref ComplexLanes b, ref ComplexLanes c, ref ComplexLanes d)
    {
        Shuffles.Transpose(ref a.Re, ref b.Re, ref c.Re, ref d.Re);
        Shuffles.Transpose(ref a.Im, ref b.Im, ref c.Im, ref d.Im);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(
        ComplexLanes a, ComplexLanes b, ComplexLanes c, ComplexLanes d, ref Floats re, ref Floats im, nint gap)
    {
        (re, im) = (a.Re, a.Im);
        (At(ref re, gap), At(ref im, gap)) = (b.Re, b.Im);
        (At(ref re, 2 * gap), At(ref im, 2 * gap)) = (c.Re, c.Im);
        (At(ref re, 3 * gap), At(ref im, 3 * gap)) = (d.Re, d.Im);
    }

    /// <summary>Turns each run of four quarters into four transforms of a quarter's length.</summary>
    private void SplitInFour(nint quarter)
    {
        ref ComplexLanes rows = ref _input[0];
        ref Vector2 roots = ref _roots[0];
        nint count = _rows, turn = count / (4 * quarter);
        for (nint start = 0; start < count; start += 4 * quarter)
        {
            for (nint i = start, angle = 0; i < start + quarter; i++, angle += turn)
            {
                ref ComplexLanes w = ref At(ref rows, i), x = ref At(ref w, quarter);
                ref ComplexLanes y = ref At(ref x, quarter), z = ref At(ref y, quarter);
                ComplexLanes a = w, b = x, c = y, d = z;
                Butterfly(ref a, ref b, ref c, ref d);
                w = a;
                x = b * Everywhere(ref At(ref roots, angle));
                y = c * Everywhere(ref At(ref roots, 2 * angle));
                z = d * Everywhere(ref At(ref roots, 3 * angle));
            }
        }
    }

    /// <summary>Ends the columns' transforms, turns each lane for its place, and puts the rows in order.</summary>
    private void TransformLeaves()
    {
        ref ComplexLanes x = ref _input[0], by = ref _laneTwiddles[0], columns = ref _columns[0];
        nint gap = _leafRows.Length, leaf = _leaf;
        foreach (int row in _leafRows)
        {
            ref ComplexLanes to = ref At(ref columns, row);
            if (leaf == 4)
            {
                ComplexLanes a = x, b = At(ref x, 1), c = At(ref x, 2), d = At(ref x, 3);
                Butterfly(ref a, ref b, ref c, ref d);
                to = a * by;
                At(ref to, gap) = b * At(ref by, 1);
                At(ref to, 2 * gap) = c * At(ref by, 2);
                At(ref to, 3 * gap) = d * At(ref by, 3);
            }
            else
            {
                // In two halves, since eight rows would need every register.
                ComplexLanes a = x + At(ref x, 4), b = At(ref x, 1) + At(ref x, 5);
                ComplexLanes c = At(ref x, 2) + At(ref x, 6), d = At(ref x, 3) + At(ref x, 7);
                Butterfly(ref a, ref b, ref c, ref d);
                to = a * by;
                At(ref to, 2 * gap) = b * At(ref by, 2);
                At(ref to, 4 * gap) = c * At(ref by, 4);
                At(ref to, 6 * gap) = d * At(ref by, 6);
                (a, b) = (x - At(ref x, 4), At(ref x, 1) - At(ref x, 5));
                (c, d) = (At(ref x, 2) - At(ref x, 6), At(ref x, 3) - At(ref x, 7));
                OddButterfly(ref a, ref b, ref c, ref d);
                At(ref to, gap) = a * At(ref by, 1);
                At(ref to, 3 * gap) = b * At(ref by, 3);
                At(ref to, 5 * gap) = c * At(ref by, 5);
                At(ref to, 7 * gap) = d * At(ref by, 7);
            }

            x = ref At(ref x, leaf);
            by = ref At(ref by, leaf);
        }
    }

    /// <summary>Transforms each row across its lanes, a square of rows at a time.</summary>
    private void TransformAcross(ref Floats re, ref Floats im)
    {
        ref ComplexLanes x = ref _columns[0];
        for (nint square = 0, gap = _rows / Floats.Count; square < gap; square++, x = ref At(ref x, Floats.Count))
        {
            ComplexLanes a, b, c, d;
            if (Floats.Count == 4)
            {
                (a, b, c, d) = (x, At(ref x, 1), At(ref x, 2), At(ref x, 3));
                Transpose(ref a, ref b, ref c, ref d);
                Butterfly(ref a, ref b, ref c, ref d);
                Store(a, b, c, d, ref At(ref re, square), ref At(ref im, square), gap);
                continue;
            }

            // Adding the halves of a row first leaves no shuffle to cross the middle of a register.
            (a, b) = (Halves(ref x, 0, 0) + Halves(ref x, 0, 1), Halves(ref x, 1, 0) + Halves(ref x, 1, 1));
            (c, d) = (Halves(ref x, 2, 0) + Halves(ref x, 2, 1), Halves(ref x, 3, 0) + Halves(ref x, 3, 1));
            Transpose(ref a, ref b, ref c, ref d);
            Butterfly(ref a, ref b, ref c, ref d);
            Store(a, b, c, d, ref At(ref re, square), ref At(ref im, square), 2 * gap);
            (a, b) = (Halves(ref x, 0, 0) - Halves(ref x, 0, 1), Halves(ref x, 1, 0) - Halves(ref x, 1, 1));
            (c, d) = (Halves(ref x, 2, 0) - Halves(ref x, 2, 1), Halves(ref x, 3, 0) - Halves(ref x, 3, 1));
            Transpose(ref a, ref b, ref c, ref d);
            OddButterfly(ref a, ref b, ref c, ref d);
            Store(a, b, c, d, ref At(ref re, square + gap), ref At(ref im, square + gap), 2 * gap);
        }
    }

    /// <summary>The plain radix-2 transform, for sizes too small to fill a square of vectors.</summary>
    private void TransformOneByOne(Span<float> re, Span<float> im)
    {
        for (int n = 0; n < _size; n++)
        {
            int reversed = 0;
            for (int bit = 1; bit < _size; bit *= 2)
            {
                reversed = (2 * reversed) + ((n & bit) == 0 ? 0 : 1);
            }

            ComplexLanes row = _input[n / Floats.Count];
            (re[reversed], im[reversed]) = (row.Re[n % Floats.Count], row.Im[n % Floats.Count]);
        }

        for (int half = 1; half < _size; half *= 2)
        {
            for (int i = 0; i < _size / 2; i++)
            {
                int within = i & (half - 1), low = (2 * i) - within, high = low + half;
                Vector2 root = _roots[within * (_size / 2 / half)];
                float x = (re[high] * root.X) - (im[high] * root.Y), y = (re[high] * root.Y) + (im[high] * root.X);
                (re[low], im[low], re[high], im[high]) = (re[low] + x, im[low] + y, re[low] - x, im[low] - y);
            }
        }
    }
}

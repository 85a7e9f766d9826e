using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Numerics;

/// <summary>
/// y = W x + b, with a byte for each weight and a scale for each row, so that a large W stays in cache. The sums are
/// of whole numbers, and so the same on every processor. Any number of threads may share one.
/// </summary>
internal sealed class ByteMatrix
{
    /// <summary>Rows come in tiles. A tile holds its rows' first two weights, then their next two, and so on.</summary>
    public const int TileRows = 32;

    /// <summary>With inputs up to <see cref="InputRange"/>, no sum of so many can overflow.</summary>
    public const int MostColumns = 512;

    private const int InputRange = short.MaxValue;

    private readonly AlignedArray<sbyte> _weights;
    private readonly float[] _scales, _biases;
    private readonly int _columns;

    /// <param name="weights">Row by row.</param>
    /// <param name="biases">One for each row.</param>
    public ByteMatrix(float[] weights, float[] biases)
        : this(biases.Length, weights.Length / biases.Length)
    {
        biases.CopyTo(_biases, 0);
        for (int row = 0; row < biases.Length; row++)
        {
            float[] own = weights[(row * _columns)..((row + 1) * _columns)];
            _scales[row] = Math.Max(own.Max(Math.Abs), 1e-12f) / sbyte.MaxValue;
            for (int column = 0; column < _columns; column++)
            {
                int tile = row / TileRows * TileRows * _columns, pair = column / 2 * 2 * TileRows;
                _weights[tile + pair + (row % TileRows * 2) + (column % 2)] =
                    (sbyte)MathF.Round(own[column] / _scales[row]);
            }
        }
    }

    private ByteMatrix(int rows, int columns)
    {
        if (rows % TileRows != 0 || columns % TileRows != 0 || columns > MostColumns)
        {
            throw new ArgumentException($"a matrix of {rows} by {columns} does not fit the tiles");
        }

        (_weights, _scales, _biases, _columns) = (new(rows * columns), new float[rows], new float[rows], columns);
    }

    public static ByteMatrix Read(Stream stream, int rows, int columns)
    {
        var matrix = new ByteMatrix(rows, columns);
        stream.ReadExactly(MemoryMarshal.AsBytes(matrix._scales.AsSpan()));
        stream.ReadExactly(MemoryMarshal.AsBytes(matrix._biases.AsSpan()));
        stream.ReadExactly(MemoryMarshal.AsBytes(matrix._weights.Span));
        return matrix;
    }

    public void Write(Stream stream)
    {
        stream.Write(MemoryMarshal.AsBytes(_scales.AsSpan()));
        stream.Write(MemoryMarshal.AsBytes(_biases.AsSpan()));
        stream.Write(MemoryMarshal.AsBytes(_weights.Span));
    }

    [SkipLocalsInit]
    public void Apply(ReadOnlySpan<float> x, Span<float> y)
    {
        Span<short> whole = stackalloc short[MostColumns];
        float unit = Round(Vectors(x[.._columns]), MemoryMarshal.Cast<short, Vector<short>>(whole));
        ReadOnlySpan<int> pairs = MemoryMarshal.Cast<short, int>(whole[.._columns]);
        Span<int> sums = MemoryMarshal.Cast<float, int>(y[.._biases.Length]);
        for (int row = 0; row < sums.Length; row += TileRows)
        {
            ReadOnlySpan<sbyte> tile = _weights.AsSpan(row * _columns, TileRows * _columns);
            if (Avx512BW.IsSupported && Vector512.IsHardwareAccelerated)
            {
                Sum512(ref MemoryMarshal.GetReference(tile), pairs, sums[row..]);
            }
            else if (Avx2.IsSupported)
            {
                Sum256(ref MemoryMarshal.GetReference(tile), pairs, sums[row..]);
            }
            else
            {
                SumAnywhere(tile, pairs, sums.Slice(row, TileRows));
            }
        }

        Span<Floats> results = Vectors(y), scales = Vectors(_scales.AsSpan()), biases = Vectors(_biases.AsSpan());
        for (int i = 0; i < biases.Length; i++)
        {
            results[i] = MulAdd(Vector.ConvertToSingle(Vector.AsVectorInt32(results[i])), scales[i] * unit, biases[i]);
        }
    }

    /// <returns>What 1 stands for.</returns>
    private static float Round(ReadOnlySpan<Floats> x, Span<Vector<short>> whole)
    {
        Floats peaks = All(1e-6f);
        foreach (Floats values in x)
        {
            peaks = Max(peaks, Vector.Abs(values));
        }

        float peak = 0;
        for (int lane = 0; lane < Floats.Count; lane++)
        {
            peak = float.MaxNative(peak, peaks[lane]);
        }

        float scale = InputRange / peak;
        for (int i = 0; i < x.Length / 2; i++)
        {
            whole[i] = Vector.Narrow(
                Vector.ConvertToInt32Native(Vector.Round(x[2 * i] * scale)),
                Vector.ConvertToInt32Native(Vector.Round(x[(2 * i) + 1] * scale)));
        }

        return 1 / scale;
    }

    private static void Sum512(ref sbyte weights, ReadOnlySpan<int> pairs, Span<int> sums)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static Vector512<int> Times(ref sbyte weights, nuint at, Vector512<short> x) =>
            Avx512BW.MultiplyAddAdjacent(Avx512BW.ConvertToVector512Int16(Vector256.LoadUnsafe(ref weights, at)), x);

        Vector512<int> a = default, b = default;
        for (int i = 0; i + 1 < pairs.Length; i += 2, weights = ref Unsafe.Add(ref weights, 4 * TileRows))
        {
            Vector512<short> x = Vector512.Create(pairs[i]).AsInt16(), next = Vector512.Create(pairs[i + 1]).AsInt16();
            a += Times(ref weights, 0, x) + Times(ref weights, 64, next);
            b += Times(ref weights, 32, x) + Times(ref weights, 96, next);
        }

        a.CopyTo(sums);
        b.CopyTo(sums[16..]);
    }

    private static void Sum256(ref sbyte weights, ReadOnlySpan<int> pairs, Span<int> sums)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static Vector256<int> Times(ref sbyte weights, nuint at, Vector256<short> x) =>
            Avx2.MultiplyAddAdjacent(Avx2.ConvertToVector256Int16(Vector128.LoadUnsafe(ref weights, at)), x);

        Vector256<int> a = default, b = default, c = default, d = default;
        for (int i = 0; i < pairs.Length; i++, weights = ref Unsafe.Add(ref weights, 2 * TileRows))
        {
            Vector256<short> x = Vector256.Create(pairs[i]).AsInt16();
            a += Times(ref weights, 0, x);
            b += Times(ref weights, 16, x);
            c += Times(ref weights, 32, x);
            d += Times(ref weights, 48, x);
        }

        a.CopyTo(sums);
        b.CopyTo(sums[8..]);
        c.CopyTo(sums[16..]);
        d.CopyTo(sums[24..]);
    }

    /// <summary>
    /// A pair of weights is a short: its low byte meets the first input, and its high byte the second.
    /// </summary>
    private static void SumAnywhere(ReadOnlySpan<sbyte> tile, ReadOnlySpan<int> pairs, Span<int> sums)
    {
        ReadOnlySpan<Vector<short>> weights = MemoryMarshal.Cast<sbyte, Vector<short>>(tile);
        int stride = TileRows / Vector<short>.Count;
        for (int part = 0; part < stride; part++)
        {
            Vector<int> lower = default, upper = default;
            for (int i = 0; i < pairs.Length; i++)
            {
                Vector<int> first = new((short)pairs[i]), second = new(pairs[i] >> 16);
                Vector.Widen(weights[(i * stride) + part], out Vector<int> a, out Vector<int> b);
                lower += (((a << 24) >> 24) * first) + ((a >> 8) * second);
                upper += (((b << 24) >> 24) * first) + ((b >> 8) * second);
            }

            lower.CopyTo(sums[(part * Vector<short>.Count)..]);
            upper.CopyTo(sums[((part * Vector<short>.Count) + Vector<int>.Count)..]);
        }
    }
}

using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace PadRealtime.Numerics;

/// <summary>The two operations that move values between lanes, and so depend on the vector width.</summary>
internal static class Shuffles
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats Reverse(Floats x) =>
        Floats.Count == 4 ? Vector128.Shuffle(x.AsVector128(), Vector128.Create(3, 2, 1, 0)).AsVector()
        : Floats.Count == 8 ? Vector256.Shuffle(x.AsVector256(), Vector256.Create(7, 6, 5, 4, 3, 2, 1, 0)).AsVector()
        : Vector512.Shuffle(x.AsVector512(), Vector512.CreateSequence(15, -1)).AsVector();

    /// <summary>Turns a whole number of squares of vectors into one row for each lane.</summary>
    public static void Transpose(ReadOnlySpan<float> from, Span<float> to)
    {
        int rows = from.Length / Floats.Count;
        if (Floats.Count == 8 && Avx.IsSupported)
        {
            TransposeWithAvx(MemoryMarshal.Cast<float, Vector128<float>>(from), to, rows / 8);
            return;
        }

        for (int lane = 0; lane < Floats.Count; lane++)
        {
            Span<float> target = to.Slice(lane * rows, rows);
            for (int row = 0; row < target.Length; row++)
            {
                target[row] = from[(row * Floats.Count) + lane];
            }
        }
    }

    private static void TransposeWithAvx(ReadOnlySpan<Vector128<float>> from, Span<float> to, int squares)
    {
        Span<Vector256<float>> target = MemoryMarshal.Cast<float, Vector256<float>>(to);
        for (int square = 0; square < squares; square++)
        {
            for (int half = 0; half < 2; half++)
            {
                // Rows four apart share a register, so that no shuffle has to cross its middle.
                ReadOnlySpan<Vector128<float>> x = from.Slice((16 * square) + half, 15);
                Vector256<float> a = Vector256.Create(x[0], x[8]), b = Vector256.Create(x[2], x[10]);
                Vector256<float> c = Vector256.Create(x[4], x[12]), d = Vector256.Create(x[6], x[14]);
                Vector256<float> low1 = Avx.UnpackLow(a, c), low2 = Avx.UnpackLow(b, d);
                Vector256<float> high1 = Avx.UnpackHigh(a, c), high2 = Avx.UnpackHigh(b, d);
                int at = (4 * half * squares) + square;
                target[at] = Avx.UnpackLow(low1, low2);
                target[at + squares] = Avx.UnpackHigh(low1, low2);
                target[at + (2 * squares)] = Avx.UnpackLow(high1, high2);
                target[at + (3 * squares)] = Avx.UnpackHigh(high1, high2);
            }
        }
    }
}

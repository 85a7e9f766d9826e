using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace PadRealtime.Numerics;

/// <summary>The operations that move values between lanes, and so depend on the vector width.</summary>
internal static class Shuffles
{
    private static bool IsAvx2 => Floats.Count == 8 && Avx2.IsSupported;

    /// <summary>Whether <see cref="Transpose"/> works here.</summary>
    public static bool Transposes => IsAvx2 || Floats.Count == 4;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats Reverse(Floats x) =>
        Floats.Count == 4 ? Vector128.Shuffle(x.AsVector128(), Vector128.Create(3, 2, 1, 0)).AsVector()
        : IsAvx2 ? Avx2.PermuteVar8x32(x.AsVector256(), Vector256.Create(7, 6, 5, 4, 3, 2, 1, 0)).AsVector()
        : Vector512.Shuffle(x.AsVector512(), Vector512.CreateSequence(15, -1)).AsVector();

    /// <summary>One value in the even lanes, and another in the odd ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats Alternate(float even, float odd) => IsAvx2
        ? Avx.Blend(Vector256.Create(even), Vector256.Create(odd), 0xAA).AsVector()
        : Lanes.Select(-(Mask.Indices & Mask.One), new Floats(odd), new Floats(even));

    /// <summary>The values in the even places of two vectors, and those in the odd ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Unzip(Floats first, Floats second, out Floats evens, out Floats odds)
    {
        if (IsAvx2)
        {
            (Vector256<float> a, Vector256<float> b) = (first.AsVector256(), second.AsVector256());
            (Vector256<float> low, Vector256<float> high) = (a.WithUpper(b.GetLower()), Avx.Permute2x128(a, b, 0x31));
            (evens, odds) = (Avx.Shuffle(low, high, 0x88).AsVector(), Avx.Shuffle(low, high, 0xDD).AsVector());
        }
        else
        {
            (Vector<ulong> a, Vector<ulong> b) = ((Vector<ulong>)first, (Vector<ulong>)second);
            (evens, odds) = ((Floats)Vector.Narrow(a, b), (Floats)Vector.Narrow(a >> 32, b >> 32));
        }
    }

    /// <summary>The inverse of <see cref="Unzip"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Zip(Floats evens, Floats odds, out Floats first, out Floats second)
    {
        if (IsAvx2)
        {
            Vector256<float> a = Low(evens, odds).AsVector256(), b = High(evens, odds).AsVector256();
            (first, second) = (a.WithUpper(b.GetLower()).AsVector(), Avx.Permute2x128(a, b, 0x31).AsVector());
        }
        else
        {
            (Vector<uint> a, Vector<uint> b) = ((Vector<uint>)evens, (Vector<uint>)odds);
            first = (Floats)(Vector.WidenLower(a) | (Vector.WidenLower(b) << 32));
            second = (Floats)(Vector.WidenUpper(a) | (Vector.WidenUpper(b) << 32));
        }
    }

    /// <summary>Transposes a square of four by four, or two of them side by side.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Transpose(ref Floats a, ref Floats b, ref Floats c, ref Floats d)
    {
        Floats low1 = Low(a, c), low2 = Low(b, d), high1 = High(a, c), high2 = High(b, d);
        (a, b, c, d) = (Low(low1, low2), High(low1, low2), Low(high1, high2), High(high1, high2));
    }

    /// <summary>For vectors of eight: the first halves of two side by side, or the second halves.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats Halves(ref Floats a, ref Floats b, int half) => Vector256.Create(
        Unsafe.Add(ref Unsafe.As<Floats, Vector128<float>>(ref a), half),
        Unsafe.Add(ref Unsafe.As<Floats, Vector128<float>>(ref b), half)).AsVector();

    /// <summary>Of every four lanes, the first two of each vector by turns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Floats Low(Floats a, Floats b) =>
        IsAvx2 ? Avx.UnpackLow(a.AsVector256(), b.AsVector256()).AsVector()
        : Sse.IsSupported ? Sse.UnpackLow(a.AsVector128(), b.AsVector128()).AsVector()
        : AdvSimd.Arm64.IsSupported ? AdvSimd.Arm64.ZipLow(a.AsVector128(), b.AsVector128()).AsVector()
        : Vector128.Create(a[0], b[0], a[1], b[1]).AsVector();

    /// <summary>The same for the last two.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Floats High(Floats a, Floats b) =>
        IsAvx2 ? Avx.UnpackHigh(a.AsVector256(), b.AsVector256()).AsVector()
        : Sse.IsSupported ? Sse.UnpackHigh(a.AsVector128(), b.AsVector128()).AsVector()
        : AdvSimd.Arm64.IsSupported ? AdvSimd.Arm64.ZipHigh(a.AsVector128(), b.AsVector128()).AsVector()
        : Vector128.Create(a[2], b[2], a[3], b[3]).AsVector();
}

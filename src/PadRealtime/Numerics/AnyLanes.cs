using System.Runtime.Intrinsics;
using Wide = System.Runtime.Intrinsics.Vector512<float>;

namespace PadRealtime.Numerics;

/// <summary>
/// Maths on a T that is either <see cref="Floats"/> or <see cref="Vector512{T}"/>. The runtime keeps the first to 256
/// bits, and some processors do the second as fast, which is worth having in a loop that does nothing but arithmetic.
/// </summary>
internal static class AnyLanes
{
    public static bool PrefersWide => Vector512.IsHardwareAccelerated && Floats.Count == 8;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Count<T>() => Unsafe.SizeOf<T>() / sizeof(float);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T All<T>(float value) => typeof(T) == typeof(Floats)
        ? From<T>(new Floats(value))
        : From<T>(Vector512.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Add<T>(T a, T b) => typeof(T) == typeof(Floats)
        ? From<T>(AsFloats(a) + AsFloats(b))
        : From<T>(AsWide(a) + AsWide(b));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Subtract<T>(T a, T b) => typeof(T) == typeof(Floats)
        ? From<T>(AsFloats(a) - AsFloats(b))
        : From<T>(AsWide(a) - AsWide(b));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Multiply<T>(T a, T b) => typeof(T) == typeof(Floats)
        ? From<T>(AsFloats(a) * AsFloats(b))
        : From<T>(AsWide(a) * AsWide(b));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T MulAdd<T>(T a, T b, T c) => typeof(T) == typeof(Floats)
        ? From<T>(Vector.MultiplyAddEstimate(AsFloats(a), AsFloats(b), AsFloats(c)))
        : From<T>(Vector512.MultiplyAddEstimate(AsWide(a), AsWide(b), AsWide(c)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Min<T>(T a, T b) => typeof(T) == typeof(Floats)
        ? From<T>(Vector.MinNative(AsFloats(a), AsFloats(b)))
        : From<T>(Vector512.MinNative(AsWide(a), AsWide(b)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Max<T>(T a, T b) => typeof(T) == typeof(Floats)
        ? From<T>(Vector.MaxNative(AsFloats(a), AsFloats(b)))
        : From<T>(Vector512.MaxNative(AsWide(a), AsWide(b)));

    /// <summary>x in the lanes where a is above b, and 0 elsewhere.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T WhereAbove<T>(T a, T b, T x) => typeof(T) == typeof(Floats)
        ? From<T>(Vector.GreaterThan<float>(AsFloats(a), AsFloats(b)) & AsFloats(x))
        : From<T>(Vector512.GreaterThan(AsWide(a), AsWide(b)) & AsWide(x));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Sum<T>(T x) => typeof(T) == typeof(Floats)
        ? Floats.Count == 8 ? Sum(AsFloats(x).AsVector256()) : Vector.Sum(AsFloats(x))
        : Sum(AsWide(x).GetLower() + AsWide(x).GetUpper());

    /// <summary>2^−x within about 2e-7 of its value, for x within ±120.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Halvings<T>(T x)
    {
        // Adding 1.5 × 2^23 rounds to an integer and leaves that integer in the low bits. The series is minimax.
        T rounder = All<T>(12_582_912f), shifted = Add(x, rounder), r = Subtract(x, Subtract(shifted, rounder));
        T series = MulAdd(r, All<T>(-0.00132647291f), All<T>(0.00967151264f));
        series = MulAdd(r, series, All<T>(-0.0555073374f));
        series = MulAdd(r, series, All<T>(0.240222421f));
        series = MulAdd(r, series, All<T>(-0.693146978f));
        series = MulAdd(r, series, All<T>(1));
        return typeof(T) == typeof(Floats)
            ? From<T>((Floats)((Mask)AsFloats(series) - ((Mask)AsFloats(shifted) << 23)))
            : From<T>((AsWide(series).AsInt32() - (AsWide(shifted).AsInt32() << 23)).AsSingle());
    }

    /// <summary>The framework's own sums each half apart, which takes twice the work.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Sum(Vector256<float> x) => Vector128.Sum(x.GetLower() + x.GetUpper());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Floats AsFloats<T>(T x) => Unsafe.BitCast<T, Floats>(x);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Wide AsWide<T>(T x) => Unsafe.BitCast<T, Wide>(x);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T From<T>(Floats x) => Unsafe.BitCast<Floats, T>(x);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T From<T>(Wide x) => Unsafe.BitCast<Wide, T>(x);
}

using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Spectral;

/// <summary>A complex number in each lane, for <see cref="ComplexFft"/>. In 256 bits it fills a cache line.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal struct ComplexLanes(Floats re, Floats im)
{
    public Floats Re = re, Im = im;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes operator +(ComplexLanes a, ComplexLanes b) => new(a.Re + b.Re, a.Im + b.Im);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes operator -(ComplexLanes a, ComplexLanes b) => new(a.Re - b.Re, a.Im - b.Im);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes operator *(ComplexLanes a, ComplexLanes b) => new(
        Floats.Count == 8 && Fma.IsSupported
            ? Fma.MultiplySubtract(a.Re.AsVector256(), b.Re.AsVector256(), (a.Im * b.Im).AsVector256()).AsVector()
            : (a.Re * b.Re) - (a.Im * b.Im),
        MulAdd(a.Re, b.Im, a.Im * b.Re));

    /// <summary>The Fourier transform of four values, in place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Butterfly(ref ComplexLanes a, ref ComplexLanes b, ref ComplexLanes c, ref ComplexLanes d)
    {
        ComplexLanes even = a + c, ac = a - c, odd = b + d, bd = b - d;
        (a, c) = (even + odd, even - odd);
        (b, d) = (new(ac.Re + bd.Im, ac.Im - bd.Re), new(ac.Re - bd.Im, ac.Im + bd.Re));
    }

    /// <summary>
    /// The odd bins of a transform of eight, in place, from the differences of values that lie four apart. The even
    /// bins are the <see cref="Butterfly"/> of their sums.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void OddButterfly(ref ComplexLanes a, ref ComplexLanes b, ref ComplexLanes c, ref ComplexLanes d)
    {
        // The values turn by 0°, −45°, −90° and −135°, folded into the sums.
        Floats root = All(0.707106781f);
        ComplexLanes even = new(a.Re + c.Im, a.Im - c.Re), ac = new(a.Re - c.Im, a.Im + c.Re);
        Floats p = b.Re - d.Re, q = b.Im + d.Im, r = b.Im - d.Im, s = b.Re + d.Re;
        ComplexLanes odd = new((p + q) * root, (r - s) * root), bd = new((s + r) * root, (q - p) * root);
        (a, c) = (even + odd, even - odd);
        (b, d) = (new(ac.Re + bd.Im, ac.Im - bd.Re), new(ac.Re - bd.Im, ac.Im + bd.Re));
    }
}

using System.Runtime.Intrinsics;
using Four = System.Runtime.Intrinsics.Vector256<double>;

namespace PadRealtime.Spectral;

/// <summary>Four complex numbers side by side, for <see cref="RingFft"/>.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct ComplexFour(Four re, Four im)
{
    public readonly Four Re = re, Im = im;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexFour operator +(ComplexFour a, ComplexFour b) => new(a.Re + b.Re, a.Im + b.Im);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexFour operator -(ComplexFour a, ComplexFour b) => new(a.Re - b.Re, a.Im - b.Im);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexFour operator *(ComplexFour a, ComplexFour b) =>
        new((a.Re * b.Re) - (a.Im * b.Im), Vector256.MultiplyAddEstimate(a.Re, b.Im, a.Im * b.Re));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ComplexFour Conjugate() => new(Re, -Im);

    /// <summary>This plus i times another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ComplexFour PlusI(ComplexFour other) => new(Re - other.Im, Im + other.Re);

    /// <summary>This minus i times another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ComplexFour MinusI(ComplexFour other) => new(Re + other.Im, Im - other.Re);

    /// <summary>The Fourier transform of the four.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ComplexFour Transform()
    {
        // Half vectors, which every processor can shuffle: the sums and differences of points two apart.
        Vector128<double> sumRe = Re.GetLower() + Re.GetUpper(), sumIm = Im.GetLower() + Im.GetUpper();
        Vector128<double> gapRe = Re.GetLower() - Re.GetUpper(), gapIm = Im.GetLower() - Im.GetUpper();
        Vector128<double> evenRe = sumRe.WithElement(1, gapRe[0]), evenIm = sumIm.WithElement(1, gapIm[0]);
        Vector128<double> oddRe = gapIm.WithElement(0, sumRe[1]), oddIm = (-gapRe).WithElement(0, sumIm[1]);
        return new(Vector256.Create(evenRe + oddRe, evenRe - oddRe), Vector256.Create(evenIm + oddIm, evenIm - oddIm));
    }
}

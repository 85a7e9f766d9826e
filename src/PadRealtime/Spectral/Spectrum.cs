using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Spectral;

/// <summary>One frame's complex bins, padded to whole vectors.</summary>
internal sealed class Spectrum(int paddedBins)
{
    public float[] Re { get; } = new float[paddedBins];

    public float[] Im { get; } = new float[paddedBins];

    /// <summary>power += weight × |bin|².</summary>
    public void AddPowerTo(Span<Floats> power, float weight)
    {
        Span<Floats> re = Vectors(Re.AsSpan()), im = Vectors(Im.AsSpan());
        for (int i = 0; i < power.Length; i++)
        {
            power[i] = MulAdd(MulAdd(re[i], re[i], im[i] * im[i]), All(weight), power[i]);
        }
    }

    public void Multiply(ReadOnlySpan<Floats> gains)
    {
        Span<Floats> re = Vectors(Re.AsSpan()), im = Vectors(Im.AsSpan());
        for (int i = 0; i < gains.Length; i++)
        {
            re[i] *= gains[i];
            im[i] *= gains[i];
        }
    }
}

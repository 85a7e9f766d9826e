using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Envelopes;

/// <summary>
/// A stretch of sound, short enough for its envelope to be constant. These three numbers are all that the likelihood
/// (Turner 2010, eq. 3.63) needs of it.
/// </summary>
/// <param name="power">The mean square.</param>
/// <param name="count">How many independent samples that is worth; 0 when they are missing.</param>
/// <param name="noise">The power of the observation noise.</param>
internal readonly struct Observation(Floats power, Floats count, Floats noise)
{
    public readonly Floats Power = power, Count = count, Noise = noise;

    /// <summary>The likelihood around an envelope whose square is <paramref name="signal"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Evidence About(Floats signal)
    {
        Floats inverse = Floats.One / (signal + Noise);
        Floats share = signal * inverse, ratio = Power * inverse, weight = Count * share;
        return new Evidence(ratio, weight * (ratio - Floats.One), Flush(weight * share * 2));
    }
}

/// <summary>
/// The log-likelihood of an <see cref="Observation"/> as a function of log amplitude, near one value.
/// </summary>
/// <param name="ratio">The observed power over the expected.</param>
/// <param name="gradient">The slope.</param>
/// <param name="information">The expected curvature, negated. Unlike the observed one, it is never negative.</param>
internal readonly struct Evidence(Floats ratio, Floats gradient, Floats information)
{
    public readonly Floats Ratio = ratio, Gradient = gradient, Information = information;

    /// <summary>
    /// The curvature that takes one Newton step close to the peak and never past it: half-way between the expected
    /// curvature and the observed.
    /// </summary>
    public Floats Secant => Information * (Ratio + Floats.One) * 0.5f;
}

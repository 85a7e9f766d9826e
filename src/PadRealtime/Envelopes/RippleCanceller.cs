using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Envelopes;

/// <summary>
/// A low note's power swings within each period, which a short lag cannot average away. Unlike noise, the swing can be
/// foreseen. It is measured in hindsight, against a centred mean that follows the envelope, and a normalised LMS filter
/// carries it forward to the present. Bands need none, since their power is that of a complex signal.
/// </summary>
internal sealed class RippleCanceller
{
    /// <summary>With this many hops of lag, a smoother does as well without.</summary>
    public const int NeedlessLag = 10;

    /// <summary>The hops of ripple that a forecast is made from, which hold a period of 31 Hz.</summary>
    private const int Taps = 32;

    /// <summary>The hops on each side of the mean's centre.</summary>
    private const int Hindsight = 12;

    /// <summary>The hops that are remembered.</summary>
    private const int Length = 64;

    private const float Rate = 0.04f, Leak = 0.001f;

    /// <summary>Ripple with a smaller mean square is learnt slowly, since it may be the envelope's own.</summary>
    private const float Slight = 0.1f;

    private readonly float[] _triangle = [.. Enumerable.Range(0, Taps).Select(
        i => Math.Max(0, Hindsight - Math.Abs(Taps - Hindsight - i)) / (float)(Hindsight * Hindsight))];

    private readonly float[] _weights = new float[Taps];

    // Each is held twice over, so that the last hops can be read in one run.
    private readonly float[] _powers = new float[2 * Length], _swings = new float[2 * Length], _ripples = new float[2 * Length];
    private int _newest;

    public void Reset() => Clear(_weights, _powers, _swings, _ripples);

    /// <summary>Keeps only a share of what it has learnt.</summary>
    public void Forget(float kept)
    {
        foreach (ref Floats weights in Vectors(_weights.AsSpan()))
        {
            weights = Flush(weights * kept);
        }
    }

    /// <summary>Takes a hop, and returns the share by which its power was foreseen to pass the envelope's.</summary>
    /// <param name="power">Its mean square.</param>
    /// <param name="weight">How much it teaches, from 0 to 1.</param>
    public float Step(float power, float weight)
    {
        float foreseen = Dot(_weights, Last(_ripples, age: 0));
        _newest = (_newest + 1) % Length;
        Remember(_powers, power);
        float mean = Dot(_triangle, Last(_powers, age: 0));
        Remember(_swings, (Last(_powers, age: 0)[^Hindsight] - mean) / (mean + PowerMeter.Floor));

        // A second mean takes out what the envelope's curvature left in the first.
        float ripple = Last(_swings, age: 0)[^Hindsight] - Dot(_triangle, Last(_swings, age: 0));
        Remember(_ripples, ripple);

        ReadOnlySpan<float> earlier = Last(_ripples, age: (2 * Hindsight) - 1);
        float error = ripple - Dot(_weights, earlier);
        Floats gain = All(weight * Rate * error / (Dot(earlier, earlier) + (Taps * (Slight + (error * error)))));
        Span<Floats> weights = Vectors(_weights.AsSpan());
        for (int i = 0; i < weights.Length; i++)
        {
            weights[i] = Flush(MulAdd(gain, Vectors(earlier)[i], weights[i] * (1 - Leak)));
        }

        return foreseen;
    }

    private void Remember(float[] ring, float value) => ring[_newest] = ring[_newest + Length] = value;

    private ReadOnlySpan<float> Last(float[] ring, int age) => ring.AsSpan(_newest + 1 + Length - age - Taps, Taps);
}

using PadRealtime.Numerics;
using PadRealtime.Spectral;

namespace PadRealtime.Textures.Learning;

/// <summary>
/// Finds crackles and drops: sudden rises in several bands at once, which soon die away. No Gaussian modulator is that
/// sparse or that sudden.
/// </summary>
internal static class ImpulseFit
{
    // In hops: the background before an impulse, the time that it has to rise, and the time that it has to die away.
    private const int Before = 24, Gap = 4, Tail = 20;

    /// <summary>
    /// A band shows an impulse when its power rises by this factor. Noise does that by chance in a narrow band, so
    /// those must rise further.
    /// </summary>
    private static readonly float[] Rises =
        [.. TextureBands.Centres.Select(hertz => (float)(2.6 + (400 / Erb.Width(hertz))))];

    /// <summary>The least sum, over the bands, of the log of the rise beyond that.</summary>
    private const float LeastStrength = 1;

    /// <summary>Once an impulse has been found, it includes every band whose power rises by this factor.</summary>
    private const float LesserRise = 1.5f;

    /// <summary>In hops. The tracker cannot resolve a shorter one.</summary>
    private const double ShortestRelease = 2;

    /// <summary>Takes the strongest impulses out of the envelopes, each of which has a mean square of 1.</summary>
    public static Impulses Extract(float[][] envelopes, double perSecond)
    {
        int length = envelopes[0].Length;
        float[] background = new float[length], strengths = new float[length];
        foreach ((int band, float[] envelope) in envelopes.Index())
        {
            FollowBackground(envelope, background);
            for (int t = Before + Gap; t < length - Gap - (2 * Tail); t++)
            {
                float peak = Peak(envelope, t), rise = peak * peak / (Rises[band] * background[t]);
                bool diesAway = rise > 1 && background[t + Gap + (2 * Tail)] < peak * peak / 2;
                strengths[t] += diesAway ? MathF.Log(rise) : 0;
            }
        }

        int[] onsets = [.. Enumerable.Range(Gap, length - (2 * Gap))
            .Where(t => strengths[t] > LeastStrength)
            .Where(t => Array.IndexOf(strengths, strengths[(t - Gap)..(t + Gap)].Max(), t - Gap) == t)
            .OrderByDescending(t => strengths[t])
            .Take(TextureModel.MostImpulses)];

        return new Impulses(
            (float)(onsets.Length * perSecond / length), [.. onsets.Order().Select(t => TakeOut(envelopes, t))]);
    }

    /// <summary>
    /// An impulse with the same energy in each band as the one at <paramref name="onset"/>, and the same length.
    /// </summary>
    private static Impulse TakeOut(float[][] envelopes, int onset)
    {
        // Measured again, now that the earlier impulses are out of it.
        float[] backgrounds = [.. envelopes.Select(
            envelope => Background(Sums.SumOfSquares(envelope.AsSpan(onset - Gap - Before, Before))))];
        double[] energies = new double[envelopes.Length];
        double lateness = 0, weights = 1e-9;
        foreach ((int band, float[] envelope) in envelopes.Index())
        {
            float background = backgrounds[band], peak = Peak(envelope, onset);
            double moment = 0;
            int top = Array.IndexOf(envelope, peak, onset);
            for (int t = onset - Gap; t < top + Tail && peak * peak > LesserRise * background; t++)
            {
                double excess = (envelope[t] * envelope[t]) - background;
                if (t > top && excess < background / 4)
                {
                    break;
                }

                (energies[band], moment) =
                    (energies[band] + Math.Max(0, excess), moment + (Math.Max(0, excess) * (t - top)));
                envelope[t] = MathF.Min(envelope[t], MathF.Sqrt(background));
            }

            double weight = Math.Log(1 + (energies[band] / background / Tail));
            (lateness, weights) = (lateness + (weight * moment / (energies[band] + 1e-30)), weights + weight);
        }

        // Power that decays from its peak has its centroid one time constant later, and amplitude takes twice as long.
        double release = Math.Max(ShortestRelease, 2 * lateness / weights), hops = 1 / (1 - Math.Exp(-2 / release));
        return new Impulse((float)release, [.. Enumerable.Range(0, TextureBands.Count)
            .Select(band => band < energies.Length ? energies[band] / hops / backgrounds[band] : 0)
            .Select(excess => (float)Math.Min(0.5 * Math.Log(1 + excess), Link.Highest))]);
    }

    private static float Peak(float[] envelope, int t) =>
        MathF.Max(envelope[t], MathF.Max(envelope[t + 1], envelope[t + 2]));

    /// <summary>The mean power of the stretch before each hop.</summary>
    private static void FollowBackground(float[] envelope, float[] background)
    {
        double sum = Sums.SumOfSquares(envelope.AsSpan(0, Before));
        for (int t = Before + Gap; t < envelope.Length; t++)
        {
            background[t] = Background(sum);
            sum += Math.Pow(envelope[t - Gap], 2) - Math.Pow(envelope[t - Gap - Before], 2);
        }
    }

    private static float Background(double energy) => (float)Math.Max(energy / Before, 1e-6);
}

using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Denoising;

/// <summary>
/// The share of each band that is signal, given its <see cref="Cues"/>. The best such rule has no closed form once the
/// noise floor is uncertain, so it is tabulated by a small network, the same for every band and with no memory. The
/// network was fitted to synthetic sound only, by PadRealtime.Training.
/// </summary>
internal sealed class GainRule
{
    public const int Block = 8, First = 24, Second = 8;

    /// <summary>The network was fitted to nothing higher.</summary>
    public const double HighestHertz = 24_000;

    public const int SecondStart = (1 + Cues.Count) * First;
    public const int LastStart = SecondStart + ((1 + First) * Second);
    public const int WeightCount = LastStart + 1 + Second;

    private readonly TiledGainNetwork _network = new(GainWeights.Values);
    private readonly GainNetwork<Vector512<float>> _wideNetwork = new(GainWeights.Values);

    public static Span<Floats> Inputs(ref Cues cues) => MemoryMarshal.Cast<Cues, Floats>(new Span<Cues>(ref cues));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats Gain(Floats logOdds) => Floats.One / (Floats.One + Exp(Clamp(-logOdds, -20, 20)));

    /// <summary>The gains for one frame.</summary>
    public void Apply(Span<Cues> cues, Span<Floats> gains)
    {
        if (Numerics.AnyLanes.PrefersWide)
        {
            LogOddsInPairs(cues, gains);
        }
        else
        {
            _network.LogOdds(cues, gains);
        }

        // A loop of its own, so that one vector's division overlaps the next's.
        for (int i = 0; i < cues.Length; i++)
        {
            gains[i] = Min(Gain(gains[i]), Ceiling(cues[i], cues[0].Youth));
        }
    }

    /// <summary>
    /// Raises gains to a Wiener filter's, on the power of a band alone or with its neighbours. The network would take a
    /// bat's brief sweep for a raindrop.
    /// </summary>
    public static void SpareUltrasound(Span<Cues> cues, Span<Floats> gains)
    {
        for (int i = 0; i < cues.Length; i++)
        {
            ref Cues cue = ref cues[i];
            Floats around = (cue.Now + cue.Near + cue.Middle + cue.Far) * 0.25f;
            gains[i] = Max(gains[i], Floats.One - Min(Exp(-around) * 2, Exp(-cue.Now) * 5));
        }
    }

    /// <summary>
    /// The most gain that a band can deserve. The network takes a lone steady tone for a note, but where nothing rises
    /// above a floor that is known or has long stood, there is no signal to keep.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Floats Ceiling(in Cues cues, Floats youth)
    {
        // A band that is exactly at the floor reads ln 1.3.
        Floats rise = Max(Max(cues.Recent, Max(cues.Now, cues.After) - All(0.26f)), Floats.Zero);
        return rise + cues.Novelty + (youth * 3);
    }

    /// <summary>The runtime keeps its vectors to 256 bits, but the network is worth two at a time.</summary>
    private void LogOddsInPairs(Span<Cues> cues, Span<Floats> logOdds)
    {
        Span<Vector512<float>> pair = stackalloc Vector512<float>[Cues.Count];
        Join(Inputs(ref cues[0]), Inputs(ref cues[0]), pair);
        _wideNetwork.StartFrame(pair);
        for (int i = 0; i < cues.Length; i += 2)
        {
            int next = Math.Min(i + 1, cues.Length - 1);
            Join(Inputs(ref cues[i]), Inputs(ref cues[next]), pair[..Cues.PerBand]);
            Vector512<float> both = _wideNetwork.LogOdds(pair);
            (logOdds[i], logOdds[next]) = (both.GetLower().AsVector(), both.GetUpper().AsVector());
        }
    }

    private static void Join(ReadOnlySpan<Floats> lower, ReadOnlySpan<Floats> upper, Span<Vector512<float>> pair)
    {
        for (int i = 0; i < pair.Length; i++)
        {
            pair[i] = Vector512.Create(lower[i].AsVector256(), upper[i].AsVector256());
        }
    }
}

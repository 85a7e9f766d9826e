using System.Globalization;
using PadRealtime.Design.Friction;
using PadRealtime.Design.Spikes;
using PadRealtime.Numerics;
using PadRealtime.Threading;

namespace PadRealtime.Design.Matching;

/// <summary>Finds the values of some knobs that bring a friction sound's spikes nearest to a reference's.</summary>
/// <param name="player">Holds the gesture, the fixed values, and where the varied ones start.</param>
/// <param name="varied">The knobs to find, each within its whole range.</param>
/// <param name="reference">A sound with at least one spike.</param>
/// <param name="distance">What to minimise.</param>
internal sealed class FrictionMatcher(FrictionPlayer player, Knob[] varied, Reference reference, SpikeDistance distance)
{
    /// <summary>In dB: low enough that the limiter leaves the sound alone.</summary>
    private const double ProbeLevel = -36;

    /// <summary>The distance is flat in level but for a narrow dip, so level is solved for and not searched.</summary>
    private readonly Knob[] _searched = [.. varied.Where(knob => knob != Knob.Level)];

    /// <summary>Leaves the player at the best of the trials, and returns them all.</summary>
    public List<Trial> Search(int evaluations, CounterRandom random, ProgressScope scope = default)
    {
        double[] start = Array.ConvertAll(_searched, knob => Knobs.ToPosition(knob, player[knob].Value));
        List<Trial> trials = BayesianSearch.Minimise(DistanceAt, start, start is [] ? 1 : evaluations, random, scope);
        MoveTo(trials.MinBy(trial => trial.Value)!.Point);
        return trials;
    }

    /// <summary>For a position of each varied knob but level.</summary>
    public double DistanceAt(double[] position)
    {
        MoveTo(position);
        return distance.Between(reference.Code, reference.Encode(Render()));
    }

    private float[] Render() => player.Render(reference.Code.Frames, reference.Code.SampleRate);

    private void MoveTo(double[] position)
    {
        foreach ((Knob knob, double place) in _searched.Zip(position))
        {
            Set(knob, Knobs.ToValue(knob, place));
        }

        if (varied.Contains(Knob.Level))
        {
            Set(Knob.Level, ProbeLevel);
            Set(Knob.Level, ProbeLevel + reference.DecibelsOver(Render()));
        }
    }

    /// <summary>A value is rounded as it will be printed, so that typing it gives the very same sound.</summary>
    private void Set(Knob knob, double value) => player[knob].Value = Math.Clamp(
        double.Parse(value.ToString("G5", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture),
        player[knob].Minimum,
        player[knob].Maximum);
}

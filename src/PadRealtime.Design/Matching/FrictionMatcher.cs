using System.Globalization;
using PadRealtime.Analysis;
using PadRealtime.Design.Friction;
using PadRealtime.Design.Spikes;
using PadRealtime.Numerics;

namespace PadRealtime.Design.Matching;

/// <summary>Finds the values of some knobs that bring a friction sound's spikes nearest to a reference's.</summary>
/// <param name="player">Holds the gesture, the fixed values, and where the varied ones start.</param>
/// <param name="varied">The knobs to search, each over its whole range.</param>
/// <param name="reference">A code with at least one spike.</param>
/// <param name="encoder">The one that made the reference.</param>
/// <param name="distance">What to minimise.</param>
internal sealed class FrictionMatcher(
    FrictionPlayer player, Knob[] varied, SpikeCode reference, SpikeEncoder encoder, SpikeDistance distance)
{
    public const int MostSeconds = 10;

    /// <summary>The varied knobs' positions as they stand.</summary>
    public double[] Position => Array.ConvertAll(varied, knob => Knobs.ToPosition(knob, player[knob].Value));

    /// <summary>Leaves the player at the best of the trials, and returns them all.</summary>
    public List<Trial> Search(int evaluations, Dice dice, Work work = default)
    {
        List<Trial> trials = BayesianSearch.Minimise(DistanceAt, Position, evaluations, dice, work);
        MoveTo(trials.MinBy(trial => trial.Value)!.Point);
        return trials;
    }

    public double DistanceAt(double[] position)
    {
        MoveTo(position);
        return distance.Between(reference, encoder.Encode(Render(), reference.Spikes.Length));
    }

    /// <summary>The player's sound, at the reference's rate and length.</summary>
    public float[] Render() => player.Render(reference.Frames, reference.SampleRate);

    /// <summary>Values are rounded as they will be printed, so that typing them gives the very same sound.</summary>
    private void MoveTo(double[] position)
    {
        foreach ((Knob knob, double place) in varied.Zip(position))
        {
            string digits = Knobs.ToValue(knob, place).ToString("G5", CultureInfo.InvariantCulture);
            player[knob].Value = double.Parse(digits, CultureInfo.InvariantCulture);
        }
    }
}

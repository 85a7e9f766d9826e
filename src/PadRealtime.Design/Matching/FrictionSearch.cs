using PadRealtime.Design.Friction;
using PadRealtime.Design.Spikes;
using PadRealtime.Engine;
using PadRealtime.Numerics;

namespace PadRealtime.Design.Matching;

/// <summary>A Bayesian search for the friction that comes nearest to a sound.</summary>
/// <param name="Varied">Ids from <see cref="FrictionPlayer.Physical"/>. Each is tried in its whole range.</param>
/// <param name="Evaluations">How many sounds to try.</param>
/// <param name="IsSteady">Whether sliding is steady, or follows the sound's envelope; null to let that decide.</param>
/// <param name="Spikes">In each sound's code.</param>
/// <param name="Bands">For its <see cref="SpikeEncoder"/>.</param>
/// <param name="Distance">What to minimise; null for the usual.</param>
public sealed record FrictionSearch(
    IReadOnlyList<string> Varied,
    int Evaluations = 60,
    bool? IsSteady = null,
    int Spikes = SpikeCode.UsualSpikes,
    int Bands = SpikeEncoder.MostBands,
    SpikeDistance? Distance = null)
{
    /// <summary>The limits of a search.</summary>
    public const int MostSeconds = 10, MostEvaluations = BayesianSearch.MostEvaluations;

    /// <summary>Starts from a player's parameters, and leaves it at the best that were found.</summary>
    /// <exception cref="InvalidDataException">The recording is silent, or too long.</exception>
    public FrictionMatch Run(
        FrictionPlayer player,
        IRecording recording,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default)
    {
        Knob[] varied = [.. Varied.Distinct().Select(id => Array.IndexOf(Knobs.Ids, id) is >= 0 and int index
            ? (Knob)index
            : throw new ArgumentException($"'{id}' cannot be varied."))];
        (float[] sound, int rate) = (recording.Mono(MostSeconds), recording.Format.SampleRate);
        var reference = new Reference(sound, new SpikeEncoder(rate, Bands), Spikes);
        if (reference.Code.Spikes.Length == 0)
        {
            throw new InvalidDataException("it is silent, so there is nothing to match");
        }

        float[] gesture = TrackedGesture.Of(sound, rate);
        bool isSteady = IsSteady ?? TrackedGesture.IsSteady(gesture);
        player.Gesture = isSteady ? [1] : gesture;
        List<Trial> trials = new FrictionMatcher(player, varied, reference, Distance ?? SpikeDistance.Usual)
            .Search(Evaluations, new CounterRandom((ulong)player.Seed.Value), new(progress, cancellation));
        return new FrictionMatch(player, varied, isSteady, trials);
    }
}

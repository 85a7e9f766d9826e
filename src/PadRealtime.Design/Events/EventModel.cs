using PadRealtime.Design.Forces;
using PadRealtime.Engine;

namespace PadRealtime.Design.Events;

/// <summary>A sound event: forces, the dynamics that make band envelopes of them, and the bands' carriers.</summary>
public sealed class EventModel : IModel
{
    /// <summary>The longest recording that is learnt, and the most forces that are inferred.</summary>
    public const int MostSeconds = 10, MostForces = ForceModel.MostForces;

    internal const int MostSteps = (MostSeconds * BandEnvelopes.Rate) + 21;

    internal EventModel(int startSteps, ForceModel dynamics, Gesture[] gestures, Carrier[] carriers) =>
        (StartSteps, Dynamics, Gestures, Carriers) = (startSteps, dynamics, gestures, carriers);

    /// <summary>What a <see cref="ModelSlot"/> for one declares.</summary>
    public static ModelKind Kind { get; } = new("event model", EventJson.Format, Parse)
    {
        Learn = (sound, progress, cancellation) => Learn(sound, progress: progress, cancellation: cancellation),
        MostSeconds = MostSeconds,
    };

    /// <summary>The silence before the event in its recording.</summary>
    internal int StartSteps { get; }

    /// <summary>Equation 5, at <see cref="BandEnvelopes.Rate"/>.</summary>
    internal ForceModel Dynamics { get; }

    /// <summary>One for each force, all of one length.</summary>
    internal Gesture[] Gestures { get; }

    /// <summary>One for each band.</summary>
    internal Carrier[] Carriers { get; }

    /// <summary>Null for an event that swells.</summary>
    internal Attack? Attack { get; init; }

    /// <summary>Semitones from the carriers' pitch at each step; empty if it holds still.</summary>
    internal float[] Glide { get; init; } = [];

    internal int Steps => Gestures[0].Force.Length;

    /// <summary>Learns from one recording of the event, mixed to mono.</summary>
    /// <exception cref="InvalidDataException">The recording is silent, too long, or far past full scale.</exception>
    public static EventModel Learn(
        IRecording recording,
        int forces = 2,
        EventMethod method = EventMethod.Lfm,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(forces, Math.Clamp(forces, 1, MostForces));
        return EventLearner.Learn(
            recording.Mono(MostSeconds), recording.Format.SampleRate, forces, method, new(progress, cancellation));
    }

    /// <inheritdoc cref="Textures.TextureModel.Parse"/>
    public static EventModel Parse(string json) => EventJson.Read(json);

    /// <inheritdoc/>
    public string ToJson() => EventJson.Write(this);

    /// <summary>What it is made of, in a line.</summary>
    public override string ToString() => $"an event of {(double)Steps / BandEnvelopes.Rate:0.##} s "
        + $"from {(double)StartSteps / BandEnvelopes.Rate:0.##} s; "
        + $"forces {Gestures.Length}, sinusoids {Carriers.Sum(carrier => carrier.Tones.Length)}"
        + (Attack is null ? "" : ", a sharp attack") + (Glide.Length == 0 ? "" : ", a glide");

    /// <summary>The highest RMS amplitude, over all bands together, that some forces give.</summary>
    internal float Peak(float[][] forces)
    {
        float[][] bands = Dynamics.Respond(forces);
        return MathF.Sqrt(Enumerable.Range(0, bands[0].Length).Max(k => bands.Sum(band => band[k] * band[k])));
    }

    /// <summary>The share of a force's effect that is left a step later, in the bands that it drives hardest.</summary>
    internal float Retention(int force)
    {
        double Weight(ForceBand band) => Math.Pow((double)band.Level * band.Sensitivity[force].Sum(), 2) + 1e-60;
        double loss = Dynamics.Bands.Sum(band => Weight(band) * (band.Damping - band.Feedback.Sum()))
            / Dynamics.Bands.Sum(Weight);
        return (float)Math.Clamp(1 - (loss / Dynamics.StepRate), 0, 0.999);
    }
}

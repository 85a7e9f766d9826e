using PadRealtime.Design.Forces;

namespace PadRealtime.Design.Events;

/// <summary>A sound event: forces, the dynamics that make band envelopes of them, and the bands' carriers.</summary>
/// <param name="StartSteps">The silence before the event in its recording.</param>
/// <param name="Dynamics">Equation 5, at <see cref="BandEnvelopes.Rate"/>.</param>
/// <param name="Gestures">One for each force, all of one length.</param>
/// <param name="Carriers">One for each band.</param>
internal sealed record EventModel(int StartSteps, ForceModel Dynamics, Gesture[] Gestures, Carrier[] Carriers)
{
    public const int MostSeconds = 10, MostSteps = (MostSeconds * BandEnvelopes.Rate) + 1;

    public int Steps => Gestures[0].Force.Length;

    /// <summary>The highest RMS amplitude, over all bands together, that some forces give.</summary>
    public float Peak(float[][] forces)
    {
        float[][] bands = Dynamics.Respond(forces);
        return MathF.Sqrt(Enumerable.Range(0, bands[0].Length).Max(k => bands.Sum(band => band[k] * band[k])));
    }

    /// <summary>The share of a force's effect that is left a step later, in the bands that it drives hardest.</summary>
    public float Retention(int force)
    {
        double Weight(ForceBand band) => Math.Pow((double)band.Level * band.Sensitivity[force].Sum(), 2) + 1e-60;
        double loss = Dynamics.Bands.Sum(band => Weight(band) * (band.Damping - band.Feedback.Sum()))
            / Dynamics.Bands.Sum(Weight);
        return (float)Math.Clamp(1 - (loss / Dynamics.StepRate), 0, 0.999);
    }
}

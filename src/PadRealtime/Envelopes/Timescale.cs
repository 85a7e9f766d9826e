using PadRealtime.StateSpace;

namespace PadRealtime.Envelopes;

/// <summary>The prior's time-scale, shared by all bands. It glides to each new setting.</summary>
internal sealed class Timescale(double hops)
{
    private Matern52 _model = Matern52.Matching(hops);

    /// <summary>The length-scale of the squared-exponential kernel, in hops.</summary>
    public double Hops { get; private set; } = hops;

    public ref readonly Matern52 Model => ref _model;

    public void JumpTo(double hops) => (Hops, _model) = (hops, Matern52.Matching(hops));

    /// <summary>
    /// Moves towards the target by a factor of at most e^<paramref name="limit"/>; false when already there.
    /// </summary>
    public bool Approach(double target, double limit)
    {
        if (target == Hops)
        {
            return false;
        }

        double factor = Math.Exp(limit);
        JumpTo(Math.Clamp(target, Hops / factor, Hops * factor));
        return true;
    }
}

using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.StateSpace;

/// <summary>A Kalman filter for one <see cref="Matern52"/> process in each lane.</summary>
internal struct MaternFilter
{
    /// <summary>The state's mean. M0 is the process itself.</summary>
    public Floats M0, M1, M2;

    /// <summary>The state's covariance.</summary>
    public Floats P00, P01, P02, P11, P12, P22;

    /// <summary>Advances one step of a process with this long-run mean and variance.</summary>
    public void Predict(in Matern52 model, Floats mean, Floats variance)
    {
        Floats a0 = All(model.A0), a1 = All(model.A1), a2 = All(model.A2);
        Floats d1 = M1 - mean, d2 = M2 - mean;
        M0 = mean + MulAdd(a0, M0 - mean, MulAdd(a1, d1, a2 * d2));
        M1 = mean + MulAdd(a0, d1, a1 * d2);
        M2 = MulAdd(a0, d2, mean);

        // T = A P, then P = T Aᵀ + Q.
        Floats t00 = MulAdd(a0, P00, MulAdd(a1, P01, a2 * P02));
        Floats t01 = MulAdd(a0, P01, MulAdd(a1, P11, a2 * P12));
        Floats t02 = MulAdd(a0, P02, MulAdd(a1, P12, a2 * P22));
        Floats t11 = MulAdd(a0, P11, a1 * P12);
        Floats t12 = MulAdd(a0, P12, a1 * P22);
        P00 = MulAdd(a0, t00, MulAdd(a1, t01, MulAdd(a2, t02, variance * model.Q00)));
        P01 = MulAdd(a0, t01, MulAdd(a1, t02, variance * model.Q01));
        P02 = MulAdd(a0, t02, variance * model.Q02);
        P11 = MulAdd(a0, t11, MulAdd(a1, t12, variance * model.Q11));
        P12 = MulAdd(a0, t12, variance * model.Q12);
        P22 = MulAdd(a0, a0 * P22, variance * model.Q22);
    }

    /// <summary>
    /// The correction for an observation of the process, given as its log-likelihood's slope and negated curvature at
    /// M0. Zero for both is a missing observation.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Correction Weigh(Floats gradient, Floats precision)
    {
        Floats discount = Floats.One / MulAdd(P00, precision, Floats.One);
        return new Correction(gradient * discount, precision * discount, P00, P01, P02);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Update(in Correction c)
    {
        M0 = MulAdd(c.Pull, c.P0, M0);
        M1 = MulAdd(c.Pull, c.P1, M1);
        M2 = MulAdd(c.Pull, c.P2, M2);
        Floats k0 = c.Shrink * c.P0, k1 = c.Shrink * c.P1, k2 = c.Shrink * c.P2;
        P00 -= k0 * c.P0;
        P01 -= k0 * c.P1;
        P02 -= k0 * c.P2;
        P11 -= k1 * c.P1;
        P12 -= k1 * c.P2;
        P22 -= k2 * c.P2;
    }

    /// <summary>
    /// In the chosen lanes, forgets the past: the process is now <paramref name="value"/>, give or take
    /// <paramref name="uncertainty"/> (a variance), and the other states follow from its stationary distribution.
    /// </summary>
    public void Restart(Mask lanes, Floats value, Floats uncertainty, Floats mean, Floats variance)
    {
        // The stationary covariance is [1, 1, 2/3; 1, 4/3, 4/3; 2/3, 4/3, 8/3] × variance.
        const float Third = 1f / 3, TwoThirds = 2f / 3;
        M0 = Select(lanes, value, M0);
        M1 = Select(lanes, value, M1);
        M2 = Select(lanes, mean + ((value - mean) * TwoThirds), M2);
        P00 = Select(lanes, uncertainty, P00);
        P01 = Select(lanes, uncertainty, P01);
        P02 = Select(lanes, uncertainty * TwoThirds, P02);
        P11 = Select(lanes, uncertainty + (variance * Third), P11);
        P12 = Select(lanes, (uncertainty + variance) * TwoThirds, P12);
        P22 = Select(lanes, (uncertainty * (4f / 9)) + (variance * (20f / 9)), P22);
    }
}

/// <summary>
/// What an observation teaches. Anything whose covariance with the process is c gains c × Pull in mean and loses
/// c² × Shrink in variance. P0 to P2 are those covariances for the filter's own states.
/// </summary>
internal readonly struct Correction(Floats pull, Floats shrink, Floats p0, Floats p1, Floats p2)
{
    public readonly Floats Pull = pull, Shrink = shrink, P0 = p0, P1 = p1, P2 = p2;
}

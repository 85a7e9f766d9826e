using PadRealtime.Numerics;
using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.StateSpace;

/// <summary>
/// The exact posterior of the last few values of a <see cref="MaternFilter"/>'s process. Each past value keeps its
/// covariance with the present state, and every observation corrects it through that: no backward pass, no inverse,
/// and the same work at every step.
/// </summary>
internal sealed class FixedLagSmoother(int lag)
{
    /// <summary>Steps between sweeps for covariances that are decaying towards the denormal range.</summary>
    private const int FlushInterval = 8;

    private readonly AlignedArray<PastValue> _past = new(lag + 1);
    private int _newest;
    private int _steps;

    public void Reset()
    {
        _past.Span.Clear();
        _steps = 0;
    }

    /// <summary>Follows one step of the filter.</summary>
    /// <param name="model">The model that the filter predicted with.</param>
    /// <param name="correction">The correction that it then applied.</param>
    /// <param name="restarted">The lanes in which it then forgot its past.</param>
    /// <param name="filter">The filter after all that.</param>
    public void Step(in Matern52 model, in Correction correction, Mask restarted, in MaternFilter filter)
    {
        Floats a0 = All(model.A0), a1 = All(model.A1), a2 = All(model.A2);
        Floats pull = correction.Pull, shrink = -correction.Shrink;
        Floats p0 = correction.P0, p1 = correction.P1, p2 = correction.P2;
        foreach (ref PastValue past in _past.Span)
        {
            Floats c0 = MulAdd(a0, past.C0, MulAdd(a1, past.C1, a2 * past.C2));
            Floats c1 = MulAdd(a0, past.C1, a1 * past.C2);
            Floats c2 = a0 * past.C2;
            Floats loss = shrink * c0;
            past.Mean = MulAdd(pull, c0, past.Mean);
            past.Variance = MulAdd(loss, c0, past.Variance);
            past.C0 = MulAdd(loss, p0, c0);
            past.C1 = MulAdd(loss, p1, c1);
            past.C2 = MulAdd(loss, p2, c2);
        }

        if (restarted != Mask.Zero || ++_steps % FlushInterval == 0)
        {
            Mask kept = ~restarted;
            foreach (ref PastValue past in _past.Span)
            {
                past.C0 = Where(kept, Flush(past.C0));
                past.C1 = Where(kept, Flush(past.C1));
                past.C2 = Where(kept, Flush(past.C2));
            }
        }

        _newest = _newest == 0 ? lag : _newest - 1;
        ref PastValue present = ref _past[_newest];
        present.Mean = filter.M0;
        present.Variance = present.C0 = filter.P00;
        present.C1 = filter.P01;
        present.C2 = filter.P02;
    }

    /// <summary>The posterior of the value <paramref name="age"/> steps ago, up to the lag.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref readonly PastValue At(int age)
    {
        int index = _newest + age;
        return ref _past[index <= lag ? index : index - lag - 1];
    }

    internal struct PastValue
    {
        public Floats Mean, Variance;

        /// <summary>The covariance with each of the filter's present states.</summary>
        public Floats C0, C1, C2;
    }
}

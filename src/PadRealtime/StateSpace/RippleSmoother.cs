using PadRealtime.Numerics;
using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.StateSpace;

/// <summary>
/// Fixed-lag Kalman smoothers for complex first-order processes, x = decay × x + drive, each observed in noise. The
/// real and imaginary parts, such as a cosine and a sine ripple, share their variances.
/// </summary>
/// <param name="count">Vectors of processes.</param>
/// <param name="lag">In steps.</param>
internal sealed class RippleSmoother(int count, int lag)
{
    private readonly AlignedArray<Value> _present = new(count), _past = new(count * lag);
    private int _oldest;

    public void Reset()
    {
        _present.Span.Clear();
        _past.Span.Clear();
    }

    /// <summary>How far an observation is from its prediction, squared.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Floats SquaredError(int index, Floats decay, Floats re, Floats im)
    {
        ref Value now = ref _present[index];
        Floats errorRe = re - (decay * now.Re), errorIm = im - (decay * now.Im);
        return MulAdd(errorRe, errorRe, errorIm * errorIm);
    }

    /// <summary>
    /// Takes an observation, with the variances of this step's drive and noise, and replaces it with the posterior mean
    /// a lag ago.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Update(int index, Floats decay, Floats drive, Floats noise, ref Floats re, ref Floats im)
    {
        ref Value now = ref _present[index];
        Floats predicted = MulAdd(decay * decay, now.Covariance, drive), weight = Floats.One / (predicted + noise);
        Floats pullRe = (re - (decay * now.Re)) * weight, pullIm = (im - (decay * now.Im)) * weight;
        Floats retained = noise * weight;
        re = now.Re = Flush(MulAdd(predicted, pullRe, decay * now.Re));
        im = now.Im = Flush(MulAdd(predicted, pullIm, decay * now.Im));
        now.Covariance = predicted * retained;
        if (lag == 0)
        {
            return;
        }

        Span<Value> history = _past.AsSpan(index * lag, lag);
        foreach (ref Value past in history)
        {
            Floats covariance = past.Covariance * decay;
            past.Re = MulAdd(covariance, pullRe, past.Re);
            past.Im = MulAdd(covariance, pullIm, past.Im);
            past.Covariance = covariance * retained;
        }

        ref Value oldest = ref history[_oldest];
        (re, im) = (oldest.Re, oldest.Im);
        (oldest.Re, oldest.Im, oldest.Covariance) = (now.Re, now.Im, now.Covariance);
    }

    /// <summary>Ends a step, once every process has been updated.</summary>
    public void Advance() => _oldest = _oldest + 1 >= lag ? 0 : _oldest + 1;

    /// <summary>A value's mean, and its covariance with the present one.</summary>
    private struct Value
    {
        public Floats Re, Im, Covariance;
    }
}

using System.Runtime.Intrinsics;
using PadRealtime.Numerics;

namespace PadRealtime.Design.Voices;

/// <summary>The kernels that matter at one frequency and phase: a Gaussian mixture over lag and amplitude.</summary>
internal abstract class KernelSlice
{
    private const int MostClimbs = 6;

    public abstract float AmplitudeWidth { get; set; }

    /// <summary>The lag signal that weighs the kernels, if any.</summary>
    protected float? Lag { get; private set; }

    /// <summary>With the widest vectors that the processor does well.</summary>
    public static KernelSlice Create(VoiceModel model) =>
        AnyLanes.PrefersWide ? new KernelLanes<Vector512<float>>(model) : new KernelLanes<Floats>(model);

    /// <summary>Takes the kernels around a phase from 0 to 1, or at every phase, in place of the last ones.</summary>
    public abstract void Gather(ReadOnlySpan<HeardNote> notes, double? phase, double phaseWidth);

    /// <summary>
    /// The expected amplitude at a phase and a lag: the paper's weighted average of candidates, in closed form. One
    /// pass finds it, so no kernel is kept.
    /// </summary>
    public abstract float Mean(ReadOnlySpan<HeardNote> notes, double phase, double phaseWidth, float? lag);

    /// <summary>Weighs the kernels by a lag, or by none, in place of the last one.</summary>
    public KernelSlice Given(float? lag)
    {
        Lag = lag;
        return this;
    }

    /// <summary>Readies <see cref="Draw"/>, and returns the sum of the strengths over all amplitudes.</summary>
    public abstract float Weigh();

    /// <summary>
    /// An amplitude from the mixture as it was last weighed, for a number from 0 to 1 and a noise of unit variance.
    /// </summary>
    public abstract float Draw(float uniform, float noise);

    /// <summary>The sum of the kernels' strengths at an amplitude.</summary>
    public abstract float Strength(float amplitude);

    /// <summary>The likeliest amplitude near a given one, by Newton's method on the log of the strength.</summary>
    public float PeakNear(float amplitude)
    {
        float precision = 1 / (AmplitudeWidth * AmplitudeWidth);
        for (int climb = 0; climb < MostClimbs; climb++)
        {
            float shift = MeanOffset(amplitude, out float square);
            float curvature = 1 - (precision * (square - (shift * shift)));
            amplitude += shift / float.MaxNative(curvature, 0.5f); // A longer stride could overshoot for ever.
            if (Math.Abs(shift) < 1e-3f)
            {
                break;
            }
        }

        return Lanes.Flush(amplitude);
    }

    /// <summary>The kernels' offsets from an amplitude and their squares, averaged by the strengths there.</summary>
    protected abstract float MeanOffset(float amplitude, out float meanSquare);
}

using PadRealtime.Numerics;
using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Design.Voices;

/// <summary>The kernels that matter at one frequency and phase: a Gaussian mixture over lag and amplitude.</summary>
internal sealed class KernelSlice(int mostKernels, KernelWidths widths)
{
    /// <summary>No kernel is fainter than this, so sums are never 0 and products never denormal.</summary>
    private const float LeastLog = -60;

    private const int MostClimbs = 6;

    private readonly AlignedArray<Kernels> _groups = new(Groups(mostKernels));
    private readonly float _lagSharpness = 0.5f / (widths.Lag * widths.Lag);
    private int _count;

    public float AmplitudeWidth { get; set; } = widths.Amplitude;

    /// <summary>The sum of the kernels' strengths at the last lag given, over all amplitudes.</summary>
    public float Total { get; private set; }

    /// <summary>The expected amplitude there: the paper's weighted average of candidates, in closed form.</summary>
    public float Mean { get; private set; }

    private float AmplitudeSharpness => 0.5f / (AmplitudeWidth * AmplitudeWidth);

    private Span<Kernels> Used => _groups.AsSpan(0, _count);

    public void Clear() => _count = 0;

    /// <summary>Adds a run of a note's kernels, whose log weights fall from a peak at one phase.</summary>
    public void Add(KernelRows rows, int first, int end, float peak, float phase, float sharpness)
    {
        (int start, int groups) = (first * rows.Cycles, Groups((end - first) * rows.Cycles));
        ReadOnlySpan<Floats> phases = Run(rows.Phases), lags = Run(rows.Lags), amplitudes = Run(rows.Amplitudes);
        (Floats centre, Floats fall, Floats top) = (All(phase), All(-sharpness), All(peak));
        Span<Kernels> added = _groups.AsSpan(_count, groups);
        for (int i = 0; i < added.Length; i++)
        {
            Floats distance = phases[i] - centre;
            ref Kernels group = ref added[i];
            group.Prior = MulAdd(distance * fall, distance, top);
            group.Lag = lags[i];
            group.Amplitude = amplitudes[i];
        }

        _count += groups;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        ReadOnlySpan<Floats> Run(float[] values) => Vectors(values.AsSpan(start))[..groups];
    }

    /// <summary>Weighs the kernels by a lag, or by none, in place of the last one.</summary>
    public KernelSlice Given(float? lag)
    {
        (Floats centre, Floats sharpness) = (All(lag ?? 0), All(lag is null ? 0 : -_lagSharpness));
        (Floats total, Floats moment) = (default, default);
        foreach (ref Kernels group in Used)
        {
            Floats distance = group.Lag - centre;
            group.LogWeight = MulAdd(distance * sharpness, distance, group.Prior);
            Floats weight = Exp(Max(group.LogWeight, All(LeastLog)));
            group.Cumulative = total += weight;
            moment = MulAdd(weight, group.Amplitude, moment);
        }

        Total = Vector.Sum(total);
        Mean = Flush(Vector.Sum(moment) / Total);
        return this;
    }

    /// <summary>The sum of the kernels' strengths at an amplitude.</summary>
    public float Strength(float amplitude) => Vector.Sum(Moments(amplitude).Total);

    /// <summary>The likeliest amplitude near a given one, by Newton's method on the log of the strength.</summary>
    public float PeakNear(float amplitude)
    {
        for (int climb = 0; climb < MostClimbs; climb++)
        {
            (Floats totals, Floats firsts, Floats seconds) = Moments(amplitude);
            float total = Vector.Sum(totals), shift = Vector.Sum(firsts) / total;
            float curvature = 1 - (2 * AmplitudeSharpness * ((Vector.Sum(seconds) / total) - (shift * shift)));
            amplitude += shift / Math.Max(curvature, 0.5f); // A longer stride could overshoot for ever.
            if (Math.Abs(shift) < 1e-3f)
            {
                break;
            }
        }

        return Flush(amplitude);
    }

    /// <summary>An amplitude from the mixture, for a number from 0 to 1 and a noise of unit variance.</summary>
    public float Draw(float uniform, float noise)
    {
        // Each lane has its own running sum, so the lane is chosen first and then the group.
        Span<Kernels> groups = Used;
        (float rest, int lane, int group) = (uniform * Total, 0, 0);
        while (lane < Floats.Count - 1 && rest >= groups[^1].Cumulative[lane])
        {
            rest -= groups[^1].Cumulative[lane++];
        }

        while (group < groups.Length - 1 && rest >= groups[group].Cumulative[lane])
        {
            group++;
        }

        return groups[group].Amplitude[lane] + (noise * AmplitudeWidth);
    }

    /// <summary>Sums of the kernels' strengths at an amplitude, times their offsets from it to powers 0 to 2.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (Floats Total, Floats First, Floats Second) Moments(float amplitude)
    {
        (Floats centre, Floats sharpness) = (All(amplitude), All(-AmplitudeSharpness));
        (Floats total, Floats first, Floats second) = (default, default, default);
        foreach (ref Kernels group in Used)
        {
            Floats offset = group.Amplitude - centre, square = offset * offset;
            Floats weight = Exp(Max(MulAdd(square, sharpness, group.LogWeight), All(LeastLog)));
            total += weight;
            first = MulAdd(weight, offset, first);
            second = MulAdd(weight, square, second);
        }

        return (total, first, second);
    }

    private struct Kernels
    {
        public Floats Prior, Lag, Amplitude, LogWeight, Cumulative;
    }
}

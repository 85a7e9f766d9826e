using System.Runtime.InteropServices;
using PadRealtime.Numerics;
using static PadRealtime.Numerics.AnyLanes;

namespace PadRealtime.Design.Voices;

/// <summary>
/// A <see cref="KernelSlice"/>'s sums, with a kernel to a lane. Distances are scaled so that their squares add up to a
/// kernel's faintness: the number of times that its strength is halved.
/// </summary>
/// <typeparam name="T">A vector, for <see cref="AnyLanes"/>.</typeparam>
internal sealed class KernelLanes<T>(VoiceModel model) : KernelSlice
    where T : unmanaged
{
    /// <summary>A kernel's faintness at one width from its centre is the square of this: 1 / √(2 ln 2).</summary>
    private const float OneWidth = 0.8493218f;

    private readonly AlignedArray<Kernels> _groups =
        new(model.Notes.Sum(note => VoiceModel.Phases * note.Cycles.Length) / Count<T>());

    private readonly float _lagScale = OneWidth / model.Widths.Lag;
    private int _count;

    public override float AmplitudeWidth { get; set; } = model.Widths.Amplitude;

    private Span<Kernels> Used => _groups.AsSpan(0, _count);

    public override void Gather(ReadOnlySpan<HeardNote> notes, double? phase, double phaseWidth)
    {
        T scale = All<T>(phase is null ? 0 : OneWidth / (float)phaseWidth);
        Span<Kernels> free = _groups.Span;
        foreach (ref readonly HeardNote note in notes)
        {
            var arc = new KernelArc<T>(note, phase ?? 0.5, phase is null ? 0.5 : note.Reach);
            for (int i = 0; i < arc.Length; i++)
            {
                ref Kernels group = ref free[i];
                group.Faintness = arc.Faintness(i, scale);
                group.Lag = arc.Lags[i];
                group.Amplitude = arc.Amplitudes[i];
            }

            free = free[arc.Length..];
        }

        _count = _groups.Span.Length - free.Length;
    }

    public override float Mean(ReadOnlySpan<HeardNote> notes, double phase, double phaseWidth, float? lag)
    {
        (Axis lags, T scale) = (LagAxis(lag), All<T>(OneWidth / (float)phaseWidth));
        (T total, T moment) = (default, default);
        foreach (ref readonly HeardNote note in notes)
        {
            var arc = new KernelArc<T>(note, phase, note.Reach);
            for (int i = 0; i < arc.Length; i++)
            {
                T weight = StrengthOf(lags.Dim(arc.Faintness(i, scale), arc.Lags[i]));
                total = Add(total, weight);
                moment = MulAdd(weight, arc.Amplitudes[i], moment);
            }
        }

        return Lanes.Flush(Sum(moment) / Sum(total));
    }

    public override float Weigh()
    {
        (Axis lag, T total) = (LagAxis(Lag), default);
        foreach (ref Kernels group in Used)
        {
            group.Cumulative = total = Add(total, StrengthOf(lag.Dim(group.Faintness, group.Lag)));
        }

        return Sum(total);
    }

    public override float Draw(float uniform, float noise)
    {
        // Each lane has its own running sum, so the lane is chosen first and then the group. Counting, unlike
        // searching, has no branch for chance to decide.
        Span<Kernels> groups = Used;
        Span<float> totals = LanesOf(ref groups[^1].Cumulative), before = stackalloc float[Count<T>()];
        (float goal, float sum, int lane, int group) = (uniform * Sum(groups[^1].Cumulative), 0, 0, 0);
        for (int i = 1; i < totals.Length; i++)
        {
            before[i] = sum += totals[i - 1];
            lane += sum <= goal ? 1 : 0;
        }

        goal -= before[lane];
        foreach (ref Kernels earlier in groups[..^1])
        {
            group += LanesOf(ref earlier.Cumulative)[lane] <= goal ? 1 : 0;
        }

        return LanesOf(ref groups[group].Amplitude)[lane] + (noise * AmplitudeWidth);
    }

    public override float Strength(float amplitude)
    {
        (Axis lag, Axis height, T total) = (LagAxis(Lag), new(amplitude, OneWidth / AmplitudeWidth), default);
        foreach (ref Kernels group in Used)
        {
            total = Add(total, StrengthOf(height.Dim(lag.Dim(group.Faintness, group.Lag), group.Amplitude)));
        }

        return Sum(total);
    }

    protected override float MeanOffset(float amplitude, out float meanSquare)
    {
        (Axis lag, T centre) = (LagAxis(Lag), All<T>(amplitude));
        T sharpness = All<T>(OneWidth * OneWidth / (AmplitudeWidth * AmplitudeWidth));
        (T total, T first, T second) = (default, default, default);
        foreach (ref Kernels group in Used)
        {
            T offset = Subtract(group.Amplitude, centre), square = Multiply(offset, offset);
            T weight = StrengthOf(MulAdd(square, sharpness, lag.Dim(group.Faintness, group.Lag)));
            total = Add(total, weight);
            first = MulAdd(weight, offset, first);
            second = MulAdd(weight, square, second);
        }

        float sum = Sum(total);
        meanSquare = Sum(second) / sum;
        return Sum(first) / sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Span<float> LanesOf(ref T vector) =>
        MemoryMarshal.CreateSpan(ref Unsafe.As<T, float>(ref vector), Count<T>());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T StrengthOf(T faintness) => Halvings(Min(faintness, All<T>(KernelArc<T>.Faintest)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Axis LagAxis(float? lag) => new(lag ?? 0, lag is null ? 0 : _lagScale);

    private struct Kernels
    {
        public T Faintness, Lag, Amplitude, Cumulative;
    }

    /// <summary>A signal's value, and the scale of distances from it.</summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly struct Axis(float value, float scale)
    {
        private readonly T _scale = All<T>(scale), _origin = All<T>(-value * scale);

        /// <summary>Adds the faintness that is due to the distance of some kernels' centres.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public T Dim(T faintness, T centres)
        {
            T distance = MulAdd(centres, _scale, _origin);
            return MulAdd(distance, distance, faintness);
        }
    }
}

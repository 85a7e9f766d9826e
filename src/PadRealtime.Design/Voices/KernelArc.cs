using System.Runtime.InteropServices;
using static PadRealtime.Design.Voices.VoiceModel;
using static PadRealtime.Numerics.AnyLanes;

namespace PadRealtime.Design.Voices;

/// <summary>
/// A note's kernels around a phase, as vectors. Their number does not vary with the phase, so the processor predicts
/// the end of a loop over them; those that this takes in from beyond the reach are silenced.
/// </summary>
/// <typeparam name="T">A vector, for <see cref="Numerics.AnyLanes"/>.</typeparam>
internal readonly ref struct KernelArc<T>
    where T : unmanaged
{
    /// <summary>No kernel is halved more often than this, so sums are never 0 and products never denormal.</summary>
    public const float Faintest = 86;

    public readonly ReadOnlySpan<T> Lags, Amplitudes;

    private const float Log2E = 1.442695f;

    private readonly ReadOnlySpan<T> _phases;
    private readonly T _centre, _reach, _least;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public KernelArc(in HeardNote note, double phase, double reach)
    {
        KernelRows rows = note.Rows;
        double centre = phase < reach ? phase + 1 : phase;
        int start = RowAfter(centre - reach) * rows.Cycles, count = Math.Min(RowAfter(2 * reach), Phases) * rows.Cycles;
        int length = (int)((uint)(count + Count<T>() - 1) / (uint)Count<T>());
        _phases = Vectors(rows.Phases, start, length);
        Lags = Vectors(rows.Lags, start, length);
        Amplitudes = Vectors(rows.Amplitudes, start, length);
        (_centre, _reach, _least) = (All<T>((float)centre), All<T>((float)reach), All<T>(-Log2E * note.LogWeight));
    }

    public int Length => _phases.Length;

    /// <summary>How often frequency and phase halve the strengths of a vector of kernels.</summary>
    /// <param name="i">The vector.</param>
    /// <param name="scale">One over the distance in phase that halves a strength.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Faintness(int i, T scale)
    {
        T offset = Subtract(_phases[i], _centre), distance = Multiply(offset, scale);
        return MulAdd(distance, distance, Add(_least, WhereAbove(offset, _reach, All<T>(Faintest))));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int RowAfter(double phase) => double.ConvertToIntegerNative<int>(phase * Phases) + 1;

    /// <summary>With one check of the bounds, where a cast and a slice make three.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ReadOnlySpan<T> Vectors(ReadOnlySpan<float> values, int start, int length)
    {
        ref float first = ref MemoryMarshal.GetReference(values.Slice(start, length * Count<T>()));
        return MemoryMarshal.CreateSpan(ref Unsafe.As<float, T>(ref first), length);
    }
}

using System.Runtime.InteropServices;
using static PadRealtime.Denoising.GainRule;
using static PadRealtime.Numerics.AnyLanes;

namespace PadRealtime.Denoising;

/// <summary>The <see cref="GainRule"/>'s network: two rectified layers, and their weighted sum.</summary>
/// <typeparam name="T">A vector of bands, for <see cref="Numerics.AnyLanes"/>.</typeparam>
/// <param name="weights">For each layer and each block of outputs: its biases, then its weights input by input.</param>
internal sealed class GainNetwork<T>(float[] weights)
    where T : unmanaged
{
    private readonly T[] _frameBias = new T[First], _secondBias = new T[Second];
    private readonly T[] _first = new T[First], _second = new T[Second];

    /// <summary>The hidden layers' outputs for the last vector of bands.</summary>
    public ReadOnlySpan<T> FirstLayer => _first;

    /// <inheritdoc cref="FirstLayer"/>
    public ReadOnlySpan<T> SecondLayer => _second;

    /// <summary>What each hidden layer's sums start from, after <see cref="StartFrame"/>.</summary>
    public ReadOnlySpan<T> FrameBias => _frameBias;

    /// <inheritdoc cref="FrameBias"/>
    public ReadOnlySpan<T> SecondBias => _secondBias;

    /// <summary>
    /// Takes the cues that are the same for every band, so that they cost nothing in <see cref="LogOdds"/>.
    /// </summary>
    public void StartFrame(ReadOnlySpan<T> cues)
    {
        for (int unit = 0; unit < First; unit += Block)
        {
            ReadOnlySpan<float> block = weights.AsSpan(unit * (1 + Cues.Count), Block * (1 + Cues.Count));
            Span<T> bias = _frameBias.AsSpan(unit, Block);
            Broadcast(block[..Block], bias);
            Layer(cues[Cues.PerBand..], block[(Block * (1 + Cues.PerBand))..], bias, bias, float.MinValue);
        }

        for (int unit = 0; unit < Second; unit += Block)
        {
            Broadcast(weights.AsSpan(SecondStart + (unit * (1 + First)), Block), _secondBias.AsSpan(unit));
        }
    }

    public T LogOdds(ReadOnlySpan<T> cues)
    {
        ReadOnlySpan<float> all = weights.AsSpan(0, WeightCount);
        for (int unit = 0; unit < First; unit += Block)
        {
            ReadOnlySpan<float> block = all[((unit * (1 + Cues.Count)) + Block)..];
            Layer(cues[..Cues.PerBand], block, _frameBias.AsSpan(unit), _first.AsSpan(unit), least: 0);
        }

        for (int unit = 0; unit < Second; unit += Block)
        {
            ReadOnlySpan<float> block = all[(SecondStart + (unit * (1 + First)) + Block)..];
            Layer(_first, block, _secondBias.AsSpan(unit), _second.AsSpan(unit), least: 0);
        }

        return Output(_second);
    }

    /// <summary>The log odds, from the second layer.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Output(ReadOnlySpan<T> second)
    {
        ReadOnlySpan<float> last = weights.AsSpan(LastStart, 1 + Second);
        second = second[..Second];
        T even = All<T>(last[0]), odd = default;
        for (int unit = 0; unit < Second; unit += 2)
        {
            even = MulAdd(second[unit], All<T>(last[unit + 1]), even);
            odd = MulAdd(second[unit + 1], All<T>(last[unit + 2]), odd);
        }

        return Add(even, odd);
    }

    private static void Broadcast(ReadOnlySpan<float> values, Span<T> vectors)
    {
        for (int i = 0; i < values.Length; i++)
        {
            vectors[i] = All<T>(values[i]);
        }
    }

    /// <summary>One block of outputs. Eight independent sums keep the multipliers busy.</summary>
    private static void Layer(
        ReadOnlySpan<T> inputs,
        ReadOnlySpan<float> weights,
        ReadOnlySpan<T> bias,
        Span<T> outputs,
        float least)
    {
        T s7 = bias[7], s6 = bias[6], s5 = bias[5], s4 = bias[4];
        T s3 = bias[3], s2 = bias[2], s1 = bias[1], s0 = bias[0];
        ref float w = ref MemoryMarshal.GetReference(weights[..(inputs.Length * Block)]);
        foreach (T input in inputs)
        {
            s0 = MulAdd(input, All<T>(w), s0);
            s1 = MulAdd(input, All<T>(Unsafe.Add(ref w, 1)), s1);
            s2 = MulAdd(input, All<T>(Unsafe.Add(ref w, 2)), s2);
            s3 = MulAdd(input, All<T>(Unsafe.Add(ref w, 3)), s3);
            s4 = MulAdd(input, All<T>(Unsafe.Add(ref w, 4)), s4);
            s5 = MulAdd(input, All<T>(Unsafe.Add(ref w, 5)), s5);
            s6 = MulAdd(input, All<T>(Unsafe.Add(ref w, 6)), s6);
            s7 = MulAdd(input, All<T>(Unsafe.Add(ref w, 7)), s7);
            w = ref Unsafe.Add(ref w, Block);
        }

        T floor = All<T>(least);
        outputs[7] = Max(s7, floor);
        outputs[6] = Max(s6, floor);
        outputs[5] = Max(s5, floor);
        outputs[4] = Max(s4, floor);
        outputs[3] = Max(s3, floor);
        outputs[2] = Max(s2, floor);
        outputs[1] = Max(s1, floor);
        outputs[0] = Max(s0, floor);
    }
}

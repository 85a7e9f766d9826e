using System.Runtime.InteropServices;
using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Denoising;

/// <summary>
/// The share of each band that is signal, given its <see cref="Cues"/>. The best such rule has no closed form once the
/// noise floor is uncertain, so it is tabulated by a small network, the same for every band and with no memory. The
/// network was fitted to synthetic sound only, by the project in <c>training/</c>.
/// </summary>
/// <param name="weights">For each layer and each block of outputs: its biases, then its weights input by input.</param>
internal sealed class GainRule(float[] weights)
{
    public const int Block = 8, First = 24, Second = 8;

    public const int SecondStart = (1 + Cues.Count) * First;
    public const int LastStart = SecondStart + ((1 + First) * Second);
    public const int WeightCount = LastStart + 1 + Second;

    private readonly Floats[] _frameBias = new Floats[First], _secondBias = new Floats[Second];
    private readonly Floats[] _first = new Floats[First], _second = new Floats[Second];

    /// <summary>The hidden layers' outputs for the last vector of bands.</summary>
    public ReadOnlySpan<Floats> FirstLayer => _first;

    /// <inheritdoc cref="FirstLayer"/>
    public ReadOnlySpan<Floats> SecondLayer => _second;

    public static Span<Floats> Inputs(ref Cues cues) => MemoryMarshal.Cast<Cues, Floats>(new Span<Cues>(ref cues));

    /// <summary>
    /// Takes the cues that are the same for every band, so that they cost nothing in <see cref="LogOdds"/>.
    /// </summary>
    public void StartFrame(ref Cues cues)
    {
        for (int unit = 0; unit < First; unit += Block)
        {
            ReadOnlySpan<float> block = weights.AsSpan(unit * (1 + Cues.Count), Block * (1 + Cues.Count));
            Span<Floats> bias = _frameBias.AsSpan(unit, Block);
            Broadcast(block[..Block], bias);
            Layer(Inputs(ref cues)[Cues.PerBand..], block[(Block * (1 + Cues.PerBand))..], bias, bias, float.MinValue);
        }

        for (int unit = 0; unit < Second; unit += Block)
        {
            Broadcast(weights.AsSpan(SecondStart + (unit * (1 + First)), Block), _secondBias.AsSpan(unit));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats Gain(Floats logOdds) => Floats.One / (Floats.One + Exp(Clamp(-logOdds, -20, 20)));

    /// <summary>
    /// The most gain that a band can deserve. The network takes a lone steady tone for a note, but where nothing rises
    /// above a floor that is known or has long stood, there is no signal to keep.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats Ceiling(in Cues cues, Floats youth)
    {
        // A band that is exactly at the floor reads ln 1.3.
        Floats rise = Max(Max(cues.Recent, Max(cues.Now, cues.After) - All(0.26f)), Floats.Zero);
        return rise + cues.Novelty + (youth * 3);
    }

    public Floats LogOdds(ref Cues cues)
    {
        ReadOnlySpan<float> all = weights.AsSpan(0, WeightCount);
        for (int unit = 0; unit < First; unit += Block)
        {
            ReadOnlySpan<float> block = all[((unit * (1 + Cues.Count)) + Block)..];
            Layer(Inputs(ref cues)[..Cues.PerBand], block, _frameBias.AsSpan(unit), _first.AsSpan(unit), least: 0);
        }

        for (int unit = 0; unit < Second; unit += Block)
        {
            ReadOnlySpan<float> block = all[(SecondStart + (unit * (1 + First)) + Block)..];
            Layer(_first, block, _secondBias.AsSpan(unit), _second.AsSpan(unit), least: 0);
        }

        ReadOnlySpan<float> last = all.Slice(LastStart, 1 + Second);
        ReadOnlySpan<Floats> second = _second.AsSpan(0, Second);
        Floats even = All(last[0]), odd = Floats.Zero;
        for (int unit = 0; unit < Second; unit += 2)
        {
            even = MulAdd(second[unit], All(last[unit + 1]), even);
            odd = MulAdd(second[unit + 1], All(last[unit + 2]), odd);
        }

        return even + odd;
    }

    private static void Broadcast(ReadOnlySpan<float> values, Span<Floats> vectors)
    {
        for (int i = 0; i < values.Length; i++)
        {
            vectors[i] = All(values[i]);
        }
    }

    /// <summary>One block of outputs. Eight independent sums keep the multipliers busy.</summary>
    private static void Layer(
        ReadOnlySpan<Floats> inputs,
        ReadOnlySpan<float> weights,
        ReadOnlySpan<Floats> bias,
        Span<Floats> outputs,
        float least)
    {
        Floats s7 = bias[7], s6 = bias[6], s5 = bias[5], s4 = bias[4];
        Floats s3 = bias[3], s2 = bias[2], s1 = bias[1], s0 = bias[0];
        ref float w = ref MemoryMarshal.GetReference(weights[..(inputs.Length * Block)]);
        foreach (Floats input in inputs)
        {
            s0 = MulAdd(input, All(w), s0);
            s1 = MulAdd(input, All(Unsafe.Add(ref w, 1)), s1);
            s2 = MulAdd(input, All(Unsafe.Add(ref w, 2)), s2);
            s3 = MulAdd(input, All(Unsafe.Add(ref w, 3)), s3);
            s4 = MulAdd(input, All(Unsafe.Add(ref w, 4)), s4);
            s5 = MulAdd(input, All(Unsafe.Add(ref w, 5)), s5);
            s6 = MulAdd(input, All(Unsafe.Add(ref w, 6)), s6);
            s7 = MulAdd(input, All(Unsafe.Add(ref w, 7)), s7);
            w = ref Unsafe.Add(ref w, Block);
        }

        Floats floor = All(least);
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

using System.Runtime.InteropServices;
using PadRealtime.Numerics;
using static PadRealtime.Denoising.GainRule;
using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Denoising;

/// <summary>
/// The <see cref="GainNetwork{T}"/>'s sums, in the same order, for three vectors of bands at a time. Without AVX-512 a
/// weight needs a load of its own, and this way each load serves three multiplications.
/// </summary>
internal sealed class TiledGainNetwork(float[] weights)
{
    /// <summary>Vectors of bands in a tile.</summary>
    public const int Tile = 3;

    /// <summary>Units at a time: twelve sums, three inputs and a weight fill sixteen registers.</summary>
    private const int Units = 4;

    private readonly GainNetwork<Floats> _single = new(weights);
    private readonly AlignedArray<Floats> _first = new(Tile * First), _second = new(Tile * First);

    public void LogOdds(Span<Cues> cues, Span<Floats> logOdds)
    {
        _single.StartFrame(Inputs(ref cues[0]));
        int i = 0;
        for (; i + Tile <= cues.Length; i += Tile)
        {
            Span<Floats> inputs = MemoryMarshal.Cast<Cues, Floats>(cues.Slice(i, Tile));
            Layer(inputs, Cues.PerBand, weights.AsSpan(0, SecondStart), _single.FrameBias, _first.Span);
            Layer(_first.Span, First, weights.AsSpan(SecondStart..LastStart), _single.SecondBias, _second.Span);
            for (int k = 0; k < Tile; k++)
            {
                logOdds[i + k] = _single.Output(_second.AsSpan(k * First, Second));
            }
        }

        for (; i < cues.Length; i++)
        {
            logOdds[i] = _single.LogOdds(Inputs(ref cues[i]));
        }
    }

    /// <param name="inputs">A row for each vector of bands, as long as the layer has inputs.</param>
    /// <param name="used">How many of a row's inputs are not already in the bias.</param>
    /// <param name="weights">The layer's.</param>
    /// <param name="bias">One for each unit.</param>
    /// <param name="outputs">A row of <see cref="First"/> for each vector of bands.</param>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Layer(
        Span<Floats> inputs, int used, Span<float> weights, ReadOnlySpan<Floats> bias, Span<Floats> outputs)
    {
        int row = inputs.Length / Tile;
        nint count = used;
        ref Floats x = ref inputs[0], y = ref inputs[row], z = ref inputs[2 * row];
        for (int unit = 0; unit < bias.Length; unit += Units)
        {
            int within = unit & (Block - 1), block = (unit - within) * (1 + row);
            ref float column = ref weights.Slice(block + Block, used * Block)[within];
            ReadOnlySpan<Floats> start = bias.Slice(unit, Units);
            Floats a0 = start[0], a1 = start[1], a2 = start[2], a3 = start[3];
            Floats b0 = a0, b1 = a1, b2 = a2, b3 = a3, c0 = a0, c1 = a1, c2 = a2, c3 = a3;
            for (nint i = 0; i < count; i++)
            {
                Floats a = Unsafe.Add(ref x, i), b = Unsafe.Add(ref y, i), c = Unsafe.Add(ref z, i);
                ref float w = ref Unsafe.Add(ref column, i * Block);
                Add(All(w), a, b, c, ref a0, ref b0, ref c0);
                Add(All(Unsafe.Add(ref w, 1)), a, b, c, ref a1, ref b1, ref c1);
                Add(All(Unsafe.Add(ref w, 2)), a, b, c, ref a2, ref b2, ref c2);
                Add(All(Unsafe.Add(ref w, 3)), a, b, c, ref a3, ref b3, ref c3);
            }

            Span<Floats> to = outputs.Slice(unit, (2 * First) + Units);
            Rectify(a0, a1, a2, a3, to);
            Rectify(b0, b1, b2, b3, to[First..]);
            Rectify(c0, c1, c2, c3, to[(2 * First)..]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(Floats weight, Floats a, Floats b, Floats c, ref Floats toA, ref Floats toB, ref Floats toC)
    {
        toA = MulAdd(a, weight, toA);
        toB = MulAdd(b, weight, toB);
        toC = MulAdd(c, weight, toC);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Rectify(Floats s0, Floats s1, Floats s2, Floats s3, Span<Floats> to)
    {
        to[0] = Max(s0, Floats.Zero);
        to[1] = Max(s1, Floats.Zero);
        to[2] = Max(s2, Floats.Zero);
        to[3] = Max(s3, Floats.Zero);
    }
}

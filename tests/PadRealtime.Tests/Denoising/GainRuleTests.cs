using PadRealtime.Denoising;
using PadRealtime.Numerics;

namespace PadRealtime.Tests.Denoising;

[Trait("Kind", "Vector")]
public class GainRuleTests
{
    [Fact]
    public void TheVectorPathMatchesAScalarNetwork()
    {
        float[] weights = GainWeights.Values;

        // Neither pairs nor threes take all the vectors. The last cues are the frame's, and its youth lifts the ceiling
        // out of the way.
        const int Groups = 7;
        float[] frame = [0.5f, -0.3f, 1, 0, 0.2f];
        float[][] inputs = [.. Enumerable.Range(0, Groups * Floats.Count)
            .Select(band => White(Cues.PerBand, band).Select(Math.Abs).Concat(frame).ToArray())];
        var cues = new Cues[Groups];
        for (int i = 0; i < Groups * Cues.Count; i++)
        {
            (int group, int cue) = Math.DivRem(i, Cues.Count);
            GainRule.Inputs(ref cues[group])[cue] = Lanes.Gather(group, inputs.Length, band => inputs[band][cue]);
        }

        float[] gains = new float[inputs.Length];
        new GainRule().Apply(cues, Lanes.Vectors(gains.AsSpan()));

        // A processor with AVX-512 would not otherwise run the tiles.
        float[] tiled = new float[inputs.Length];
        new TiledGainNetwork(weights).LogOdds(cues, Lanes.Vectors(tiled.AsSpan()));

        float[] Layer(float[] from, int start, int units) => Make(units, unit =>
        {
            int at = start + (unit / 8 * 8 * (1 + from.Length)) + (unit % 8);
            return Math.Max(0, weights[at] + from.Select((x, i) => (double)x * weights[at + (8 * (i + 1))]).Sum());
        });

        Assert.Equal(GainRule.WeightCount, weights.Length);
        for (int band = 0; band < gains.Length; band++)
        {
            float[] hidden = Layer(Layer(inputs[band], 0, GainRule.First), GainRule.SecondStart, GainRule.Second);
            double odds = weights[GainRule.LastStart] + hidden.Zip(weights[^hidden.Length..], (x, w) => x * w).Sum();
            Assert.Equal(1 / (1 + Math.Exp(-odds)), gains[band], 1e-5);
            Assert.Equal(odds, tiled[band], 1e-3);
        }
    }
}

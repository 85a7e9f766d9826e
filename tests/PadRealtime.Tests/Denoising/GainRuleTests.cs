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
        float[][] inputs = [.. Enumerable.Range(0, Floats.Count).Select(lane => White(Cues.Count, lane))];
        Cues cues = default;
        for (int i = 0; i < Cues.Count; i++)
        {
            GainRule.Inputs(ref cues)[i] = Lanes.Gather(0, Floats.Count, lane => inputs[lane][i]);
        }

        var rule = new GainRule(weights);
        rule.StartFrame(ref cues);
        Floats gain = GainRule.Gain(rule.LogOdds(ref cues));

        float[] Layer(float[] from, int start, int units) => Make(units, unit =>
        {
            int at = start + (unit / 8 * 8 * (1 + from.Length)) + (unit % 8);
            return Math.Max(0, weights[at] + from.Select((x, i) => (double)x * weights[at + (8 * (i + 1))]).Sum());
        });

        Assert.Equal(GainRule.WeightCount, weights.Length);
        for (int lane = 0; lane < Floats.Count; lane++)
        {
            float[] hidden = Layer(Layer(inputs[lane], 0, GainRule.First), GainRule.SecondStart, GainRule.Second);
            double odds = weights[GainRule.LastStart] + hidden.Zip(weights[^hidden.Length..], (x, w) => x * w).Sum();
            Assert.Equal(1 / (1 + Math.Exp(-odds)), gain[lane], 1e-5);
        }
    }
}

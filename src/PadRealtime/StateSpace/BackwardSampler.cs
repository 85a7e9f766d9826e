using PadRealtime.Numerics;
using static PadRealtime.Numerics.Spans;

namespace PadRealtime.StateSpace;

/// <summary>
/// Forward-filter backward-sampling (Turner 2010, F.3.4), in O(D³) a sample. F.93 inverts the driving noise's
/// covariance, which an AR(2) block makes singular. So each state is drawn from the filter, and then moved by the
/// smoother's gain to meet the state after it; that has the same distribution.
/// </summary>
internal static class BackwardSampler
{
    /// <summary>One draw of the two states from their posterior: every block at each sample in turn.</summary>
    public static (double[] U, double[] V) Draw(ForwardPass pass, Random random)
    {
        BlockModel model = pass.Model;
        int blocks = model.Blocks.Length;
        double[] u = new double[pass.Length * blocks], v = new double[u.Length];
        double[] state = new double[model.Size], later = new double[model.Size], miss = new double[model.Size];
        (var ahead, var factor) = (new BlockFilter(model), new Cholesky(model.Size));
        foreach ((int t, BlockFilter filter) in pass.Backwards())
        {
            filter.Correct();
            foreach (ref double value in state.AsSpan())
            {
                value = random.NextGaussian();
            }

            factor.Factor(filter.Covariance);
            factor.Colour(state);
            AddScaled(state, 1, filter.Mean);
            if (t < pass.Length - 1)
            {
                state.CopyTo(miss, 0);
                Evolve(model, miss, random);
                AddScaled(miss, -1, later);
                ahead.CopyFrom(filter);
                ahead.Predict();
                factor.Factor(ahead.Covariance);
                factor.Solve(miss);
                model.Backward.Apply(miss);
                for (int i = 0; i < state.Length; i++)
                {
                    state[i] -= Dot(miss, filter.Row(i));
                }
            }

            Array.Copy(state, 0, u, t * blocks, blocks);
            Array.Copy(state, model.Half, v, t * blocks, blocks);
            (state, later) = (later, state);
        }

        return (u, v);
    }

    private static void Evolve(BlockModel model, double[] state, Random random)
    {
        model.Forward.Apply(state);
        for (int d = 0; d < model.Blocks.Length; d++)
        {
            state[d] += Math.Sqrt(model.Blocks[d].Drive.U) * random.NextGaussian();
            state[model.Half + d] += Math.Sqrt(model.Blocks[d].Drive.V) * random.NextGaussian();
        }
    }
}

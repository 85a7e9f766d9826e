using static PadRealtime.Numerics.Spans;

namespace PadRealtime.StateSpace;

/// <summary>Exact smoothing of a <see cref="ForwardPass"/>. Results hold every block at each sample in turn.</summary>
internal static class BlockSmoother
{
    /// <summary>The posterior means of the two states, in O(D²) a sample.</summary>
    public static (double[] U, double[] V) Means(ForwardPass pass)
    {
        int blocks = pass.Model.Blocks.Length;
        double[] u = new double[pass.Length * blocks], v = new double[u.Length];
        var message = new BackwardMessage(pass.Model);
        foreach ((int t, BlockFilter filter) in pass.Backwards())
        {
            message.Absorb(filter.Link, filter.Innovation, filter.Precision, pass.WeightsAt(t));
            for (int d = 0; d < blocks; d++)
            {
                u[(t * blocks) + d] = message.Mean(filter, d);
                v[(t * blocks) + d] = message.Mean(filter, pass.Model.Half + d);
            }
        }

        return (u, v);
    }

    /// <summary>The posterior variances of u, in O(D³) a sample.</summary>
    public static double[] Variances(ForwardPass pass)
    {
        int blocks = pass.Model.Blocks.Length;
        double[] variances = new double[pass.Length * blocks];
        var curvature = new Curvature(pass.Model);
        foreach ((int t, BlockFilter filter) in pass.Backwards())
        {
            curvature.Absorb(filter, pass.WeightsAt(t));
            for (int d = 0; d < blocks; d++)
            {
                variances[(t * blocks) + d] = Math.Max(0, filter.Row(d)[d] - curvature.Along(filter.Row(d)));
            }
        }

        return variances;
    }

    /// <summary>The log-likelihood's derivative by each weight (Turner 2010, eq. 5.45), in O(D²) a sample.</summary>
    public static double[] WeightGradient(ForwardPass pass)
    {
        int blocks = pass.Model.Blocks.Length;
        double[] gradient = new double[pass.Length * blocks];
        (var message, var curvature) = (new BackwardMessage(pass.Model), new Curvature(pass.Model));
        foreach ((int t, BlockFilter filter) in pass.Backwards())
        {
            double surprise = message.Absorb(filter.Link, filter.Innovation, filter.Precision, pass.WeightsAt(t));
            curvature.Absorb(filter, pass.WeightsAt(t));
            for (int d = 0; d < blocks; d++)
            {
                gradient[(t * blocks) + d] = (surprise * message.Mean(filter, d)) - curvature.WithSum(filter, d);
            }
        }

        return gradient;
    }

    /// <summary>Goes with a <see cref="BackwardMessage"/>: minus the Hessian of that log-likelihood.</summary>
    private sealed class Curvature(BlockModel model)
    {
        private readonly double[] _matrix = new double[model.Size * model.Size], _alongGain = new double[model.Size];
        private double _alongSample;

        public void Absorb(BlockFilter filter, ReadOnlySpan<double> weights)
        {
            model.Backward.Conjugate(_matrix);
            Array.Clear(_alongGain);
            for (int i = 0; i < model.Size; i++)
            {
                AddScaled(_alongGain, filter.Precision * filter.Link[i], Row(i));
            }

            _alongSample = filter.Precision * (1 + Dot(filter.Link, _alongGain));
            for (int i = 0; i < model.Size; i++)
            {
                double weight = i < weights.Length ? weights[i] : 0;
                AddScaled(Row(i)[..weights.Length], (_alongSample * weight) - _alongGain[i], weights);
                if (weight != 0)
                {
                    AddScaled(Row(i), -weight, _alongGain);
                }
            }
        }

        /// <summary>The quadratic form of a direction.</summary>
        public double Along(ReadOnlySpan<double> direction)
        {
            double sum = 0;
            for (int i = 0; i < model.Size; i++)
            {
                sum += direction[i] * Dot(direction, Row(i));
            }

            return sum;
        }

        /// <summary>A state's posterior covariance with the weighted sum, over the noise's variance.</summary>
        public double WithSum(BlockFilter filter, int state) =>
            (_alongSample * filter.Link[state]) - Dot(_alongGain, filter.Row(state));

        private Span<double> Row(int i) => _matrix.AsSpan(i * _alongGain.Length, _alongGain.Length);
    }
}

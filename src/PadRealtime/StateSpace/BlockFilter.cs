using static PadRealtime.Numerics.Spans;

namespace PadRealtime.StateSpace;

/// <summary>
/// The Kalman filter of a <see cref="BlockModel"/> (Turner 2010, F.85 to F.88). Each sample takes
/// <see cref="Observe"/>, <see cref="Correct"/> and <see cref="Predict"/>, which allocate nothing.
/// </summary>
internal sealed class BlockFilter
{
    /// <summary>Means that decay through silence are kept out of the denormal range.</summary>
    private const double Negligible = 1e-100;

    private readonly BlockModel _model;

    public BlockFilter(BlockModel model)
    {
        _model = model;
        (Mean, Link) = (new double[model.Size], new double[model.Size]);
        Covariance = new double[model.Size * model.Size];
        for (int u = 0, v = model.Half; u < model.Blocks.Length; u++, v++)
        {
            (Row(u)[u], Row(u)[v]) = (Row(v)[v], Row(v)[u]) = model.Blocks[u].Start;
        }
    }

    public double[] Mean { get; }

    public double[] Covariance { get; }

    /// <summary>The state's covariance with the observed sample.</summary>
    public double[] Link { get; }

    /// <summary>The sample less its prediction; zero if it is missing.</summary>
    public double Innovation { get; private set; }

    /// <summary>One over the innovation's variance; zero if the sample is missing.</summary>
    public double Precision { get; private set; }

    public double LogLikelihood =>
        Precision == 0 ? 0 : 0.5 * (Math.Log(Precision / Math.Tau) - (Innovation * Innovation * Precision));

    public Span<double> Row(int i) => Covariance.AsSpan(i * Mean.Length, Mean.Length);

    /// <summary>Compares a sample with its prediction. One that is not finite is missing.</summary>
    public void Observe(float sample, ReadOnlySpan<double> weights)
    {
        Array.Clear(Link);
        (Innovation, Precision) = (0, 0);
        if (float.IsFinite(sample))
        {
            for (int d = 0; d < weights.Length; d++)
            {
                AddScaled(Link, weights[d], Row(d));
            }

            Innovation = sample - Dot(weights, Mean);
            Precision = 1 / (Math.Max(0, Dot(weights, Link)) + _model.NoiseVariance);
        }
    }

    /// <summary>Conditions the state on the sample that was observed.</summary>
    public void Correct()
    {
        AddScaled(Mean, Innovation * Precision, Link);
        for (int i = 0; Precision > 0 && i < Link.Length; i++)
        {
            AddScaled(Row(i), -Precision * Link[i], Link);
        }
    }

    public void Predict()
    {
        _model.Forward.Apply(Mean);
        _model.Forward.Conjugate(Covariance);
        for (int u = 0, v = _model.Half; u < _model.Blocks.Length; u++, v++)
        {
            Row(u)[u] += _model.Blocks[u].Drive.U;
            Row(v)[v] += _model.Blocks[u].Drive.V;
        }

        Flush(Mean);
        if (Precision == 0)
        {
            Flush(Covariance);
        }
    }

    public void CopyFrom(BlockFilter other)
    {
        other.Mean.CopyTo(Mean, 0);
        other.Covariance.CopyTo(Covariance, 0);
    }

    private static void Flush(Span<double> values)
    {
        foreach (ref Doubles lanes in Vectors(values))
        {
            lanes = Vector.ConditionalSelect(Vector.LessThan(Vector.Abs(lanes), new(Negligible)), Doubles.Zero, lanes);
        }
    }
}

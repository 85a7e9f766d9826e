using PadRealtime.Analysis.White;
using PadRealtime.Numerics;
using static PadRealtime.Numerics.EnvelopeLink;

namespace PadRealtime.Analysis.Cascades;

/// <summary>
/// One modulator of a cascade, a constant times the softplus of a Gaussian process (Turner 2010, eqs. 4.1 to 4.3), at
/// each cell.
/// </summary>
/// <param name="cells">How many there are.</param>
/// <param name="timescale">In cells.</param>
internal sealed class CascadeLevel(int cells, double timescale)
{
    /// <summary>The marginal parameters are learnt from stretches this many to a time-scale.</summary>
    private const double StretchesPerTimescale = 3.4;

    public CirculantPrior Prior { get; } = new(cells, timescale);

    public double Timescale => timescale;

    public DemodulationParameters Parameters { get; private set; } = new(0, 0, 0, 1);

    public double[] Values { get; } = new double[cells];

    /// <summary>The slope of each value's logarithm against the standardised process.</summary>
    public double[] Slopes { get; } = new double[cells];

    /// <summary>
    /// Demodulates an envelope whose carrier is itself a positive, faster process (4.2.1). In logarithms the two add,
    /// so this is a Wiener filter.
    /// </summary>
    /// <param name="logEnvelope">With a mean of zero. It is left holding the carrier.</param>
    /// <param name="clutter">The carrier's spectral density over the variance of this level's logarithm.</param>
    public void Extract(double[] logEnvelope, double clutter)
    {
        Prior.Synthesise(Regress(logEnvelope, clutter), Values);
        Spans.AddScaled(logEnvelope, -1, Values);
        for (int i = 0; i < cells; i++)
        {
            Values[i] = Math.Exp(Values[i]);
        }
    }

    /// <summary>Learns the marginal parameters as GP-PAD(1) does, from the effective data of eq. 4.10.</summary>
    /// <param name="data">The sound's cells.</param>
    /// <param name="envelope">The product of all the levels.</param>
    public void Learn(Cells data, double[] envelope)
    {
        int span = Math.Max(2, (int)(timescale / StretchesPerTimescale)), length = ((cells - 1) / span) + 1;
        var effective = new Cells(span * data.Hop, new double[length], new double[length]);
        for (int i = 0; i < cells; i++)
        {
            double others = envelope[i] / Values[i];
            effective.Power[i / span] += data.Count[i] * data.Power[i] / (others * others);
            effective.Count[i / span] += data.Count[i];
        }

        for (int i = 0; i < length; i++)
        {
            effective.Power[i] /= Math.Max(effective.Count[i], double.Epsilon);
        }

        Parameters = MarginalFit.Learn(effective, Softplus, 0, Parameters);
    }

    /// <summary>Weights that give nearly the present values under the present parameters.</summary>
    public double[] Weights()
    {
        (double scale, double deviation) = (Math.Sqrt(Parameters.CarrierVariance), Math.Sqrt(Parameters.Variance));
        double[] z = Array.ConvertAll(
            Values, value => Math.Clamp((Softplus.Invert(value / scale) - Parameters.Mean) / deviation, -5, 5));
        return Regress(z, 0.02 * timescale);
    }

    public void Synthesise(ReadOnlySpan<double> weights)
    {
        (double scale, double deviation) = (Math.Sqrt(Parameters.CarrierVariance), Math.Sqrt(Parameters.Variance));
        Prior.Synthesise(weights, Values);
        for (int i = 0; i < cells; i++)
        {
            Values[i] = scale * Softplus.Apply(Parameters.Mean + (deviation * Values[i]), out double logSlope);
            Slopes[i] = deviation * logSlope;
        }
    }

    /// <summary>The most probable weights, had the values been seen all round the ring in white noise.</summary>
    private double[] Regress(double[] values, double noiseVariance)
    {
        double[] weights = new double[Prior.Weights];
        Prior.PullBack(values, weights);
        return [.. weights.Select((weight, i) => weight / (Prior.Spectrum[i / 2] + noiseVariance))];
    }
}

using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Analysis.Coloured;

/// <summary>
/// SP-PAD's prior on Fourier coefficients (Turner 2010, 3.3.1). Each bin's variance has an inverse gamma prior, and is
/// integrated out. A bin's surprise is its power over the prior's mean, and its share is 1, or ½ for a bin that has no
/// imaginary part.
/// </summary>
/// <param name="Deviation">The prior's standard deviation over its mean.</param>
internal sealed record StudentT(float Deviation)
{
    /// <summary>The thesis's choice (3.5.1).</summary>
    public static readonly StudentT Broad = new(1);

    /// <summary>Eq. 3.43.</summary>
    private readonly float _alpha = 2 + (1 / (Deviation * Deviation));

    private float Beta => _alpha - 1;

    /// <summary>The negative log-density (eq. 3.56), and its slope against share × surprise.</summary>
    public Floats Cost(Floats surprise, Floats share, out Floats slope)
    {
        Floats alpha = All(_alpha) + share, growth = share * surprise / Beta, whole = Floats.One + growth;
        slope = alpha / (whole * Beta);

        // The second term restores what rounding took from a small growth.
        return alpha * (Log(whole) + ((growth - (whole - Floats.One)) / whole));
    }

    /// <summary>The cost of a <see cref="CirculantPrior"/>'s weights. It adds its gradient to the one given.</summary>
    public double Cost(ReadOnlySpan<double> weights, Span<double> gradient)
    {
        double cost = 0;
        for (int i = 0; i < weights.Length; i += 2)
        {
            double alpha = _alpha + (i == 0 ? 0.5 : 1), beta = Beta + Surprise(weights, i / 2);
            cost += alpha * Math.Log(beta / Beta);
            gradient[i] += alpha / beta * weights[i];
            gradient[i + 1] += alpha / beta * weights[i + 1];
        }

        return cost;
    }

    /// <summary>The mean of a bin's variance once its power has been seen (eqs. 3.41 and 3.45).</summary>
    public double PosteriorMean(double priorMean, double power) => ((Beta * priorMean) + power) / _alpha;

    public static double Surprise(ReadOnlySpan<double> weights, int bin) =>
        0.5 * ((weights[2 * bin] * weights[2 * bin]) + (weights[(2 * bin) + 1] * weights[(2 * bin) + 1]));
}

using PadRealtime.Numerics;

namespace PadRealtime.Analysis.White;

/// <summary>The posterior of a white-carrier model, which the other methods start from.</summary>
/// <param name="Sound">What was fitted.</param>
/// <param name="Link">The link from the transformed envelope x to the envelope.</param>
/// <param name="Parameters">Learnt or given.</param>
/// <param name="Hop">The frames in a cell.</param>
/// <param name="Mode">Each cell's most probable z = (x − mean) / deviation.</param>
/// <param name="Variances">Each cell's posterior variance of z.</param>
internal sealed record WhiteFit(
    Sound Sound, EnvelopeLink Link, DemodulationParameters Parameters, int Hop, double[] Mode, double[] Variances)
{
    private const double NinetyFivePercent = 1.96;

    /// <summary>The mode as weights of GP-PAD's circulant prior; null for S-PAD and for silence.</summary>
    public (CirculantPrior Prior, double[] Weights)? Ring { get; init; }

    /// <summary>What was fitted, where there is a <see cref="Ring"/>.</summary>
    public CellLikelihood? Likelihood { get; init; }

    /// <inheritdoc cref="EnvelopeEstimate.Steps"/>
    public int[] Steps { get; init; } = [];

    public EnvelopeEstimate ToEstimate()
    {
        (float[] lower, float[] upper) = (Quantile(-NinetyFivePercent), Quantile(NinetyFivePercent));
        return new(Sound.Rate, Sound.Frames, Hop, Quantile(0), lower, upper, Sound.Silences)
        {
            Parameters = Parameters,
            Steps = Steps,
        };
    }

    private float[] Quantile(double deviations)
    {
        (double scale, double deviation) = (Math.Sqrt(Parameters.CarrierVariance), Math.Sqrt(Parameters.Variance));
        float[] amplitudes = new float[Mode.Length];
        for (int i = 0; i < amplitudes.Length; i++)
        {
            double z = Mode[i] + (deviations * Math.Sqrt(Variances[i]));
            amplitudes[i] = (float)Math.Min(scale * Link.Apply(Parameters.Mean + (deviation * z)), float.MaxValue);
        }

        return amplitudes;
    }
}

namespace PadRealtime.Design.Forces;

/// <summary>What is learnt from a matrix of envelopes, by the latent force model or by either baseline.</summary>
/// <param name="Model">How forces become amplitudes.</param>
/// <param name="Forces">The posterior mean of softplus(u), by force and step: what a stepper takes.</param>
/// <param name="Mean">The posterior mean of u.</param>
/// <param name="Variance">Its variance; zero for the baselines, which give one estimate.</param>
/// <param name="Priors">Each force's Gaussian process.</param>
/// <param name="LogLikelihood">The log marginal likelihood; NaN for the baselines.</param>
/// <param name="StartingLogLikelihood">That of the least-squares start, before it was refined.</param>
internal sealed record ForceFit(
    ForceModel Model,
    float[][] Forces,
    float[][] Mean,
    float[][] Variance,
    ForcePrior[] Priors,
    double LogLikelihood = double.NaN,
    double StartingLogLikelihood = double.NaN)
{
    /// <summary>The envelopes that the posterior mean gives through the model (section 4.1).</summary>
    public float[][] Reconstruct() => Model.Respond(Forces);
}

/// <summary>Which terms of equation 5 are learnt.</summary>
/// <param name="Linearity">A fixed γ from 0.5 to 1, or null to learn one for each band.</param>
/// <param name="Feedback">Whether a band hears its own past.</param>
/// <param name="Lag">Whether it hears the forces' past.</param>
internal sealed record ForceTerms(float? Linearity = null, bool Feedback = true, bool Lag = true)
{
    public int[] FeedbackDelays => Feedback ? [1, 3] : [];

    public int[] Lags => Lag ? [0, 1, 3, 6] : [0];
}

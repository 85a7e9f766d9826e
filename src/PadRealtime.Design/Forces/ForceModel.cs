namespace PadRealtime.Design.Forces;

/// <summary>
/// The latent force model of Wilkinson, Reiss and Stowell (2018, eq. 5): forces g drive each band's amplitude x by
/// ẋ[k] = −D x[k]^γ + Σ B[p] x[k − p] + Σ S[r][q] g[r][k − q], in Euler steps. NMF is the case with no memory.
/// </summary>
/// <param name="StepRate">Steps a second.</param>
/// <param name="FeedbackDelays">The delays p that have a coefficient, in steps.</param>
/// <param name="Lags">The delays q that have a coefficient, in steps.</param>
/// <param name="Bands">The bands or modes.</param>
internal sealed record ForceModel(float StepRate, int[] FeedbackDelays, int[] Lags, ForceBand[] Bands)
{
    public const int MostForces = 3, MostBands = 64, LongestDelay = 15;

    /// <summary>No amplitude passes this multiple of its band's level.</summary>
    public const float Ceiling = 4;

    public const float LeastLinearity = 0.5f, LargestForce = 1e4f;

    public int ForceCount => Bands[0].Sensitivity.Length;

    /// <summary>
    /// The largest sum of feedback coefficients. Up to the ceiling it returns less than damping takes, so a band
    /// without force always dies away.
    /// </summary>
    public static double MostFeedback(double damping, double linearity) =>
        0.95 * damping * Math.Pow(Ceiling, linearity - 1);

    /// <summary>The amplitudes, by band and step, that forces, by force and step, give from rest.</summary>
    public float[][] Respond(float[][] forces)
    {
        var stepper = new ForceStepper(this);
        float[][] amplitudes = [.. Bands.Select(_ => new float[forces[0].Length])];
        for (int step = 0; step < forces[0].Length; step++)
        {
            ReadOnlySpan<float> now = stepper.Step([.. forces.Select(force => force[step])]);
            for (int band = 0; band < now.Length; band++)
            {
                amplitudes[band][step] = now[band];
            }
        }

        return amplitudes;
    }
}

/// <summary>One band's part of equation 5, whose x is the amplitude over <paramref name="Level"/>.</summary>
/// <param name="Level">The band's peak in the recording.</param>
/// <param name="Damping">D, per second; at most the step rate.</param>
/// <param name="Linearity">γ, from 0.5 for an almost straight decay to 1 for an exponential one.</param>
/// <param name="Feedback">B, per second, for each feedback delay.</param>
/// <param name="Sensitivity">S, per second, by force and lag.</param>
internal sealed record ForceBand(float Level, float Damping, float Linearity, float[] Feedback, float[][] Sensitivity);

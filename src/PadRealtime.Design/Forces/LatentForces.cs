using PadRealtime.Threading;

namespace PadRealtime.Design.Forces;

/// <summary>
/// Fits a <see cref="ForceModel"/> to envelopes by marginal likelihood: the loudest bands first, then the rest with
/// those fixed (section 3.3). Least squares gives each stage a start, which is what makes it quick.
/// </summary>
internal static class LatentForces
{
    private const int LoudestBands = 6, FirstSettlings = 6;

    /// <summary>Learns the model and its forces from envelopes, by band and step.</summary>
    /// <exception cref="ArgumentException">The envelopes are silent, not finite, or past a limit.</exception>
    public static ForceFit Fit(float[][] envelopes, double stepRate, int forces, ForceTerms terms, ProgressScope scope)
    {
        var data = new Observations(envelopes, stepRate, forces);
        int[] all = [.. Enumerable.Range(0, envelopes.Length).OrderByDescending(m => data.Absolute[m].Sum(y => y * y))];
        int[] loudest = [.. all.Take(LoudestBands)], rest = [.. all.Skip(LoudestBands)];
        (ForceUnknowns model, Beliefs guide) = Start(data, terms, scope.Part(0, 0.02));
        Unknowns loudNoise = ForceUnknowns.Noise(1), quietNoise = ForceUnknowns.Noise(1);
        model.Noises.AddRange(envelopes.Select((_, band) => loudest.Contains(band) ? loudNoise : quietNoise));
        Refinement whole = new(data, model, all, guide), loud = new(data, model, loudest, guide);

        Regress(data, model, loudest, guide.Forces, scope.Part(0.02, 0.04));
        Regress(data, model, rest, guide.Forces, scope.Part(0.04, 0.06));
        whole.Settle(FirstSettlings, scope.Part(0.06, 0.1));
        (double start, Action restart) = (whole.LogLikelihood, whole.Remember());

        loud.Follow(whole, scope.Part(0.1, 0.11));
        loud.Learn(loudest, priors: true, scope.Part(0.11, 0.5));
        if (rest.Length == 0 && loud.LogLikelihood > start)
        {
            return Describe(data, model, loud, start);
        }

        Regress(data, model, rest, loud.Posterior.Forces, scope.Part(0.5, 0.52));
        whole.Follow(loud, scope.Part(0.52, 0.55));

        // Forces that serve the loudest bands best can fail the others. Then all are learnt together.
        bool together = !(whole.LogLikelihood > start) || rest.Length == 0;
        if (together)
        {
            restart();
        }

        whole.Learn(together ? all : rest, priors: together, scope.Part(0.55, 1));
        return Describe(data, model, whole, start);
    }

    /// <summary>Takes each band's own decay away, and factorises what is left: the drive that it had.</summary>
    private static (ForceUnknowns Model, Beliefs Guide) Start(Observations data, ForceTerms terms, ProgressScope scope)
    {
        double[] damping = [.. data.Values.Select(envelope => FreeDecay(envelope, data.StepRate))];
        double[][] drives = [.. data.Absolute.Select(
            (y, m) => y.Select((now, k) => now - (k > 0 ? (1 - damping[m]) * y[k - 1] : 0)).ToArray())];
        var factors = Factors.Of(drives, data.Forces, scope);
        var model = new ForceUnknowns(data.StepRate, terms);
        for (int m = 0; m < damping.Length; m++)
        {
            model.AddBand(damping[m], [.. factors.Weights.Select(row => row[m] / data.Shares[m])]);
        }

        double[][] latents = factors.Latents();
        Array.ForEach(latents, row => model.AddPrior(ForcePrior.Matching(row, data.StepRate)));
        return (model, Beliefs.Near(latents, data));
    }

    /// <summary>The share lost in a step where the envelope falls steeply, and is least likely to be driven.</summary>
    private static double FreeDecay(double[] envelope, double stepRate)
    {
        int span = (int)Math.Ceiling(0.01 * stepRate);
        double[] ratios = [.. envelope.Zip(envelope.Skip(span))
            .Where(pair => pair.First > Math.Max(0.05, pair.Second)).Select(pair => pair.Second / pair.First).Order()];
        double ratio = ratios.Length > 0 ? ratios[ratios.Length / 4] : 0.5;
        return Math.Clamp(1 - Math.Pow(ratio, 1.0 / span), 1e-4, 0.9);
    }

    /// <summary>Fits bands to the forces as they stand, and their shared noise to what is left.</summary>
    private static void Regress(
        Observations data, ForceUnknowns model, int[] bands, double[][] forces, ProgressScope scope)
    {
        double variance = 0;
        for (int i = 0; i < bands.Length; i++)
        {
            scope.Report((double)i / bands.Length);
            variance += new BandRegression(data, model, bands[i], forces).Solve() / bands.Length;
        }

        Array.ForEach(bands, band => model.Noises[band].MoveTo([Math.Log(variance + 1e-6)]));
    }

    private static ForceFit Describe(Observations data, ForceUnknowns model, Refinement state, double start) => new(
        model.ToModel(data.Levels),
        [.. state.Posterior.Forces.Select(row => row.Select(g => (float)g).ToArray())],
        [.. state.Posterior.Latents.Select(row => row.Select(u => (float)u.Mean).ToArray())],
        [.. state.Posterior.Latents.Select(row => row.Select(u => (float)Math.Max(u.Variance, 0)).ToArray())],
        model.ToPriors(),
        state.LogLikelihood,
        start);
}

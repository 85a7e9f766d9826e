using PadRealtime.Threading;

namespace PadRealtime.Design.Forces;

/// <summary>
/// The paper's two baselines (section 4). Each gives a <see cref="ForceModel"/> without memory, whose sensitivities are
/// the weights and whose forces are the activations.
/// </summary>
internal static class Nmf
{
    /// <summary>Non-negative matrix factorisation by alternating least squares.</summary>
    /// <inheritdoc cref="LatentForces.Fit" path="/exception"/>
    public static ForceFit Fit(float[][] envelopes, double stepRate, int forces, ProgressScope scope)
    {
        var data = new Observations(envelopes, stepRate, forces);
        return Describe(data, Factors.Of(data.Absolute, forces, scope));
    }

    /// <summary>Temporal NMF, which has a Gaussian process prior on each activation's logarithm.</summary>
    /// <inheritdoc cref="LatentForces.Fit" path="/exception"/>
    public static ForceFit FitTemporal(float[][] envelopes, double stepRate, int forces, ProgressScope scope)
    {
        var data = new Observations(envelopes, stepRate, forces);
        Factors start = Factors.Of(data.Absolute, forces, scope.Part(0, 0.1));
        return Describe(data, new TemporalNmf(data, start).Solve(scope.Part(0.1, 1)));
    }

    private static ForceFit Describe(Observations data, Factors factors)
    {
        double[][] latents = factors.Latents();
        return new(
            new ForceModel(data.StepRate, [], [0], [.. data.Levels.Select(Band)]),
            [.. factors.Activations.Select(row => row.Select(g => (float)g).ToArray())],
            [.. latents.Select(row => row.Select(u => (float)u).ToArray())],
            [.. latents.Select(row => new float[row.Length])],
            [.. latents.Select(row => ForcePrior.Matching(row, data.StepRate))]);

        ForceBand Band(float level, int band) => new(level, data.StepRate, 1, [], [
            .. factors.Weights.Select(row => new[]
            {
                (float)Math.Min(row[band] / data.Shares[band] * data.StepRate, ForceJson.LargestCoefficient),
            })]);
    }
}

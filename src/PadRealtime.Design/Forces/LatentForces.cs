using PadRealtime.Analysis;

namespace PadRealtime.Design.Forces;

/// <summary>Fits a <see cref="ForceModel"/> to envelopes. So far this is only the least-squares start.</summary>
internal static class LatentForces
{
    /// <summary>Learns the model and its forces from envelopes, by band and step. About 500 steps a second suit it.</summary>
    /// <exception cref="ArgumentException">The envelopes are silent, not finite, or past a limit.</exception>
    public static ForceFit Fit(float[][] envelopes, double stepRate, int forces, ForceTerms terms, Work work)
    {
        var data = new Observations(envelopes, stepRate, forces);
        double[] damping = [.. data.Values.Select(y => Math.Clamp(
            y.Zip(y.Skip(1), (a, b) => Math.Max(0, a - b)).Sum() / (y.Sum() + 1e-9), 1e-3, 1))];
        Factors drive = Factors.Of(
            [.. data.Absolute.Select((y, m) => y.Select((v, k) => v - (k > 0 ? (1 - damping[m]) * y[k - 1] : 0)).ToArray())],
            forces,
            work);
        double[][] latents = drive.Latents();
        ForceBand[] bands = [.. data.Levels.Select((level, m) => new ForceBand(
            level, (float)(damping[m] * stepRate), 1, [],
            [.. drive.Weights.Select(row => new[] { (float)(row[m] / data.Shares[m] * stepRate) })]))];
        return new(
            new ForceModel(data.StepRate, [], terms.Lags[..1], bands),
            [.. latents.Select(row => row.Select(u => (float)u).ToArray())],
            [.. latents.Select(row => new float[row.Length])],
            [.. latents.Select(row => ForcePrior.Matching(row, stepRate))],
            double.NaN);
    }
}

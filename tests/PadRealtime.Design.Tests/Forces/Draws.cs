using PadRealtime.Design.Forces;
using PadRealtime.Numerics;

namespace PadRealtime.Design.Tests.Forces;

/// <summary>Data from the model, by equation 5 written out in doubles.</summary>
internal static class Draws
{
    public const int Rate = 400;

    public static float[] Force(ForcePrior prior, int steps, Random random)
    {
        double previous = 0, older = 0;
        return Make(steps, k =>
        {
            Recursion recursion = prior.At(k, Rate);
            double noise = Math.Sqrt(recursion.Variance) * random.Gaussian();
            (previous, older) = (recursion.Expect(previous, older) + noise, previous);
            return EnvelopeLink.Softplus.Apply(previous);
        });
    }

    public static float[][] Amplitudes(ForceModel model, float[][] forces) => [.. model.Bands.Select(band =>
    {
        double[] x = new double[forces[0].Length];
        double X(int k) => k < 0 ? 0 : x[k];
        return Make(x.Length, k =>
        {
            double left = X(k - 1) - (band.Damping * Math.Pow(X(k - 1), band.Linearity) / model.StepRate);
            double feedback = model.FeedbackDelays.Select((p, i) => band.Feedback[i] * X(k - 1 - p)).Sum();
            double drive = forces.Select(
                (g, r) => model.Lags.Select((q, i) => k < q ? 0 : band.Sensitivity[r][i] * g[k - q]).Sum()).Sum();
            x[k] = Math.Max(0, left) + ((feedback + drive) / model.StepRate);
            return band.Level * x[k];
        });
    })];

    public static float[][] Noisy(this float[][] envelopes, double share, Random random) =>
        [.. envelopes.Select(row => Make(row.Length, k => row[k] * Math.Exp(share * random.Gaussian())))];

    /// <summary>The error's RMS over the truth's.</summary>
    public static double Error(float[][] truth, float[][] estimate) =>
        truth.SelectMany(row => row).Zip(estimate.SelectMany(row => row), (a, b) => a - b).Rms()
        / truth.SelectMany(row => row).Rms();

    public static double Correlation(float[] a, float[] b) =>
        MathNet.Numerics.Statistics.Correlation.Pearson(a.Select(x => (double)x), b.Select(x => (double)x));
}

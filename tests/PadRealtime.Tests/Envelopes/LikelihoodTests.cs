using PadRealtime.Envelopes;
using PadRealtime.Envelopes.GpPad;

namespace PadRealtime.Tests.Envelopes;

[Trait("Kind", "Vector")]
public class LikelihoodTests
{
    private const double Step = 1e-4;

    public static TheoryData<double, double> Points =>
        new() { { -3, 0 }, { -1, 0.1 }, { 0.3, 0 }, { 0.3, 2 }, { 4, 0.5 } };

    [Theory]
    [MemberData(nameof(Points))]
    public void GradientInLogAmplitudeMatchesFiniteDifferences(double x, double noise)
    {
        float[] samples = White(20, seed: 1, rms: 0.4);
        double expected = (LogLikelihood(samples, Math.Exp(x + Step), noise)
            - LogLikelihood(samples, Math.Exp(x - Step), noise)) / (2 * Step);
        Evidence evidence = Observe(samples, noise).About(new Floats((float)Math.Exp(2 * x)));
        Assert.Equal(1, evidence.Gradient[0] / expected, 1e-4);
    }

    [Theory]
    [MemberData(nameof(Points))]
    public void GradientThroughSoftplusMatchesFiniteDifferences(double x, double noise)
    {
        float[] samples = White(20, seed: 2, rms: 0.4);
        double expected = (LogLikelihood(samples, Softplus(x + Step), noise)
            - LogLikelihood(samples, Softplus(x - Step), noise)) / (2 * Step);
        SoftplusLikelihood.Expand(Observe(samples, noise), new Floats((float)x), out Floats gradient, out _);
        Assert.Equal(1, gradient[0] / expected, 1e-4);
    }

    [Theory]
    [MemberData(nameof(Points))]
    public void AtThePeakThePrecisionIsTheSecondDerivative(double x, double noise)
    {
        float[] samples = Make(20, _ => Math.Sqrt((Softplus(x) * Softplus(x)) + noise));
        double At(double offset) => LogLikelihood(samples, Softplus(x + offset), noise);
        double expected = -(At(Step) - (2 * At(0)) + At(-Step)) / (Step * Step);
        SoftplusLikelihood.Expand(Observe(samples, noise), new Floats((float)x), out _, out Floats precision);
        Assert.Equal(1, precision[0] / expected, 1e-3);
    }

    private static double Softplus(double x) => Math.Log(1 + Math.Exp(x));

    /// <summary>Turner's equation 3.63, sample by sample.</summary>
    private static double LogLikelihood(float[] samples, double envelope, double noise) =>
        samples.Sum(y => MathNet.Numerics.Distributions.Normal.PDFLn(0, Math.Sqrt((envelope * envelope) + noise), y));

    private static Observation Observe(float[] samples, double noise) =>
        new(new Floats((float)Math.Pow(samples.Rms(), 2)), new Floats(samples.Length), new Floats((float)noise));
}

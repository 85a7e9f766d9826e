namespace PadRealtime.Analysis;

/// <summary>
/// What demodulation learns (Turner 2010, 3.2.5). The local RMS amplitude is √CarrierVariance × softplus(x), or e^x
/// for S-PAD, where x is a Gaussian process.
/// </summary>
/// <param name="TimescaleMs">The squared-exponential kernel's length-scale, or S-PAD's time constant.</param>
/// <param name="Mean">The mean of x.</param>
/// <param name="Variance">The variance of x.</param>
/// <param name="CarrierVariance">The carrier's variance (full scale is 1). It is 0 for silence.</param>
/// <param name="SampleWorth">
/// The independent samples that one sample is worth: 1 for white noise, less for a band of it, more for a tone.
/// </param>
public sealed record DemodulationParameters(
    double TimescaleMs, double Mean, double Variance, double CarrierVariance, double SampleWorth = 1)
{
    internal bool IsValid =>
        double.IsFinite(TimescaleMs + Mean + Variance + CarrierVariance + SampleWorth)
        && TimescaleMs > 0 && Variance >= 0 && CarrierVariance >= 0 && SampleWorth > 0;
}

namespace PadRealtime.Filterbanks;

/// <summary>One band of a <see cref="ProbabilisticBank"/>.</summary>
/// <param name="Centre">The frequency of its pole, in Hz: from zero to half the sample rate.</param>
/// <param name="Bandwidth">
/// Its width at half power, in Hz, as long as that is small beside the centre: from 0.01 to the sample rate.
/// </param>
/// <param name="Variance">Its power, where full scale is 1: from 10⁻³⁰ to 10³⁰.</param>
public readonly record struct BankBand(double Centre, double Bandwidth, double Variance);

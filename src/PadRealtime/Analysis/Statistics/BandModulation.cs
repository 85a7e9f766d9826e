namespace PadRealtime.Analysis;

/// <summary>How one band of a recording is modulated (Turner 2010, 3.5.5).</summary>
/// <param name="CentreHertz">The gammatone filter's centre; null for the whole spectrum.</param>
/// <param name="Level">The band's RMS, where full scale is 1.</param>
/// <param name="TimescaleMs">What GP-PAD learnt. It means little when the depth is near zero.</param>
/// <param name="Depth">The envelope's standard deviation over its mean (eq. 3.67).</param>
public sealed record BandModulation(double? CentreHertz, double Level, double TimescaleMs, double Depth);

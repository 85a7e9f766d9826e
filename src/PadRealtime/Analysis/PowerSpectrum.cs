namespace PadRealtime.Analysis;

/// <summary>A spectrum at evenly spaced frequencies, from zero up.</summary>
/// <param name="BinHertz">The spacing of the frequencies.</param>
/// <param name="Density">The one-sided power a hertz at each.</param>
public sealed record PowerSpectrum(double BinHertz, IReadOnlyList<float> Density);

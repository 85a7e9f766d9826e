namespace PadRealtime.Analysis;

/// <summary>A direction in which the bands' transformed envelopes vary together (Turner, 5.1.1).</summary>
/// <param name="Variance">The variance along it.</param>
/// <param name="Share">That variance over the total, from 0 to 1.</param>
/// <param name="Weights">The direction: one weight for each band, of unit length together.</param>
public sealed record PrincipalComponent(double Variance, double Share, IReadOnlyList<double> Weights);

/// <summary>A mix of the bands' transformed envelopes that changes as slowly as it can (Turner, 5.1.2).</summary>
/// <param name="TimescaleMs">Its standard deviation over that of its slope.</param>
/// <param name="Weights">Mix the transformed envelopes, less their means, into the feature, of unit variance.</param>
/// <param name="Pattern">What one unit of the feature adds to each band's transformed envelope.</param>
public sealed record SlowFeature(
    double TimescaleMs, IReadOnlyList<double> Weights, IReadOnlyList<double> Pattern);

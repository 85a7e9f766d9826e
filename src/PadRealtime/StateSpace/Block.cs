namespace PadRealtime.StateSpace;

/// <summary>Two states, of which u is heard: (u, v) becomes (UU u + UV v, VU u + VV v) plus noise.</summary>
internal readonly record struct Block(double UU, double UV, double VU, double VV)
{
    /// <summary>The variance of the noise that drives each state.</summary>
    public (double U, double V) Drive { get; init; }

    /// <summary>The variance of each state at the first sample, and their covariance.</summary>
    public (double Variance, double Covariance) Start { get; init; }
}

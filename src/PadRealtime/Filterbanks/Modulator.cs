namespace PadRealtime.Filterbanks;

/// <summary>A slow Gaussian process of unit variance that the bands of a <see cref="ModulatedBank"/> share.</summary>
public sealed class Modulator
{
    /// <summary>Describes a modulator.</summary>
    /// <param name="timescale">The time-scale of its squared-exponential prior: 1 to 100,000 ms.</param>
    /// <param name="weights">How much of it each band takes, before the softplus: −1,000 to 1,000.</param>
    /// <exception cref="ArgumentException">An argument is out of range.</exception>
    public Modulator(double timescale, IEnumerable<double> weights)
    {
        Timescale = timescale is >= 1 and <= 100_000
            ? timescale
            : throw new ArgumentOutOfRangeException(nameof(timescale), timescale, "It must be 1 to 100,000 ms.");
        Weights = ByBand(weights, nameof(weights));
    }

    /// <summary>The time-scale, in milliseconds.</summary>
    public double Timescale { get; }

    /// <summary>The weight in each band.</summary>
    public IReadOnlyList<double> Weights { get; }

    /// <summary>A checked copy of weights or offsets.</summary>
    internal static IReadOnlyList<double> ByBand(IEnumerable<double> values, string name)
    {
        ArgumentNullException.ThrowIfNull(values, name);
        IReadOnlyList<double> copy = [.. values.Take(ProbabilisticBank.MostBands + 1)];
        return copy.Count <= ProbabilisticBank.MostBands && copy.All(value => Math.Abs(value) <= 1000)
            ? copy
            : throw new ArgumentException("There must be one for each band, from −1,000 to 1,000.", name);
    }
}

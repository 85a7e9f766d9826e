using static PadRealtime.Design.Forces.ForceModel;

namespace PadRealtime.Design.Forces;

/// <summary>Envelopes that have been checked and scaled for fitting, with how far each value is trusted.</summary>
internal sealed class Observations
{
    public const int FewestSteps = 4, MostSteps = 8000;

    /// <summary>Detail more than 50 dB below the peak is given no further weight.</summary>
    private const double Floor = 3e-3;

    private readonly double[] _stepSpread, _bandSpread;

    /// <exception cref="ArgumentException">The envelopes are silent, not finite, or past a limit.</exception>
    public Observations(float[][] envelopes, double stepRate, int forces)
    {
        Require(forces is >= 1 and <= MostForces, $"there must be 1 to {MostForces} forces");
        Require(envelopes.Length is >= 1 and <= MostBands, $"there must be 1 to {MostBands} envelopes");
        Require(
            stepRate is >= ForceJson.SlowestRate and <= ForceJson.FastestRate,
            $"there must be {ForceJson.SlowestRate} to {ForceJson.FastestRate} steps a second");
        Steps = envelopes[0].Length;
        Require(
            Steps is >= FewestSteps and <= MostSteps && envelopes.All(row => row.Length == Steps),
            $"the envelopes must have one length, of {FewestSteps} to {MostSteps} steps");
        Require(
            envelopes.All(row => row.All(value => value is >= 0 and <= ForceJson.LargestLevel)),
            $"the envelopes must lie between 0 and {ForceJson.LargestLevel}");
        float peak = envelopes.Max(row => row.Max());
        Require(peak > 1e-12, "the envelopes are silent");

        (StepRate, Forces) = ((float)stepRate, forces);
        Levels = [.. envelopes.Select(row => Math.Max(row.Max(), 1e-6f * peak))];
        Values = [.. envelopes.Select((row, band) => row.Select(value => (double)value / Levels[band]).ToArray())];
        Absolute = [.. envelopes.Select(row => row.Select(value => (double)value / peak).ToArray())];
        Shares = [.. Levels.Select(level => (double)level / peak)];
        _bandSpread = [.. Shares.Select(share => 1 / share)];
        double[] loudness =
            [.. Enumerable.Range(0, Steps).Select(k => Math.Sqrt(Absolute.Sum(row => row[k] * row[k])))];
        double loudest = loudness.Max();
        _stepSpread = [.. loudness.Select(value => (value / loudest) + Floor)];
    }

    public float StepRate { get; }

    public int Forces { get; }

    public int Steps { get; }

    /// <summary>Each band's peak.</summary>
    public float[] Levels { get; }

    /// <summary>Each band's peak over the highest.</summary>
    public double[] Shares { get; }

    /// <summary>The envelopes, each over its own peak.</summary>
    public double[][] Values { get; }

    /// <summary>The envelopes, all over the highest peak.</summary>
    public double[][] Absolute { get; }

    /// <summary>
    /// The noise variance of one of <see cref="Values"/>, up to a factor that is learnt. Before scaling, it is in
    /// proportion to the band's peak and the moment's loudness: with equation 3's one variance, no tail would count.
    /// </summary>
    public double Spread(int band, int step) => _bandSpread[band] * _stepSpread[step];

    private static void Require(bool condition, string message)
    {
        if (!condition)
        {
            throw new ArgumentException(message);
        }
    }
}

using PadRealtime.Numerics;
using static PadRealtime.Numerics.Spans;

namespace PadRealtime.Filterbanks;

/// <summary>
/// A quick estimate of M-PAD's parameters, after the start of Turner's 5.3.3: each band's local RMS is taken back
/// through the softplus, and the modulators are the principal components of the result.
/// </summary>
internal sealed class EnvelopeStatistics
{
    private const double HopMilliseconds = 4, FaintestEnvelope = 1e-3;
    private const int HopsInWindow = 4;

    /// <summary>Each band's envelope before the softplus, less its mean, by hop.</summary>
    private readonly double[][] _mixes;

    public EnvelopeStatistics(ProbabilisticBank bank, ReadOnlySpan<float> samples)
    {
        BankAnalysis analysis = bank.Smooth(samples);
        int hop = (int)(HopMilliseconds * bank.SampleRate / 1000);
        double[][] mixes = [.. bank.Bands.Select((_, d) => Mix(analysis.Band(d), hop))];
        Offsets = [.. mixes.Select(mix => mix.Average())];
        _mixes = [.. mixes.Select((mix, d) => mix.Select(value => value - Offsets[d]).ToArray())];
    }

    public double[] Offsets { get; }

    /// <summary>The strongest components first.</summary>
    public IEnumerable<Modulator> PrincipalModulators(int count)
    {
        double[][] covariance = [.. _mixes.Select(a => _mixes.Select(b => Dot(a, b) / a.Length).ToArray())];
        foreach ((double variance, double[] direction) in Eigensolver.PrincipalAxes(covariance).Take(count))
        {
            double[] course = new double[_mixes[0].Length];
            for (int d = 0; d < direction.Length; d++)
            {
                AddScaled(course, direction[d], _mixes[d]);
            }

            yield return new Modulator(Timescale(course), direction.Select(weight => weight * Math.Sqrt(variance)));
        }
    }

    private static double[] Mix(double[] band, int hop)
    {
        double overall = Rms(band) + double.Epsilon;
        return [.. Enumerable.Range(0, (band.Length / hop) - HopsInWindow + 1).Select(i =>
        {
            double envelope = Math.Max(FaintestEnvelope, Rms(band.AsSpan(i * hop, HopsInWindow * hop)) / overall);
            return envelope + Math.Log(1 - Math.Exp(-envelope));
        })];
    }

    /// <summary>A squared-exponential process's correlation falls to e^(−½) at its time-scale.</summary>
    private static double Timescale(double[] course)
    {
        const int MostHops = 2500;
        double threshold = Math.Exp(-0.5) * Dot(course, course);
        int lag = 1;
        while (lag < MostHops && Dot(course.AsSpan(lag), course) > threshold)
        {
            lag++;
        }

        return lag * HopMilliseconds;
    }
}

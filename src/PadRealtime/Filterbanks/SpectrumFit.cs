using PadRealtime.Numerics;
using PadRealtime.Spectral;

namespace PadRealtime.Filterbanks;

/// <summary>
/// Maximum-likelihood learning of a bank: its spectrum is matched to a sound's (Turner 2010, eq. 5.16). A band's three
/// unknowns are the logit of its angle over π, the logarithm of −ln(radius), and the logarithm of its variance.
/// </summary>
internal sealed class SpectrumFit
{
    public const int FewestSamples = 64;

    private const int LargestFrame = 4096, MostSteps = 300;

    private readonly Resonator[] _start;
    private readonly double _noiseVariance;
    private readonly double[] _periodogram;
    private readonly (double Sin, double Cos)[] _frequencies;

    public SpectrumFit(Resonator[] start, double noiseVariance, ReadOnlySpan<float> samples)
    {
        (_start, _noiseVariance, _periodogram) = (start, noiseVariance, MeanPeriodogram(samples));
        _frequencies = [.. _periodogram.Select((_, k) => double.SinCosPi(k / (_periodogram.Length - 1.0)))];
    }

    public Resonator[] Solve()
    {
        // Starting at the right level saves the search from having to find it.
        double level = (_periodogram.Average() + _noiseVariance) / _start.Sum(band => band.Variance);
        double[] point = [.. _start.SelectMany(band => Unknowns(band with { Variance = band.Variance * level }))];
        Lbfgs.Minimise(Cost, point, MostSteps, tolerance: 1e-4);
        return Bands(point);
    }

    /// <summary>Σ log Γ + periodogram / Γ, where Γ is the bank's spectrum.</summary>
    public double Cost(ReadOnlySpan<double> point, Span<double> gradient)
    {
        Resonator[] bands = Bands(point);
        var parts = new (double Power, double ByAngle, double ByRadius)[bands.Length];
        double cost = 0;
        gradient.Clear();
        for (int k = 0; k < _periodogram.Length; k++)
        {
            double power = _noiseVariance;
            for (int d = 0; d < bands.Length; d++)
            {
                parts[d] = bands[d].SpectrumAt(_frequencies[k]);
                power += parts[d].Power;
            }

            cost += Math.Log(power) + (_periodogram[k] / power);
            double byPower = (1 - (_periodogram[k] / power)) / power;
            for (int d = 0; d < bands.Length; d++)
            {
                gradient[3 * d] += byPower * parts[d].ByAngle;
                gradient[(3 * d) + 1] += byPower * parts[d].ByRadius;
                gradient[(3 * d) + 2] += byPower * parts[d].Power;
            }
        }

        for (int d = 0; d < bands.Length; d++)
        {
            gradient[3 * d] *= bands[d].Angle * (1 - (bands[d].Angle / Math.PI));
            gradient[(3 * d) + 1] *= -bands[d].Radius * Math.Exp(point[(3 * d) + 1]);
        }

        return cost;
    }

    private static double[] Unknowns(Resonator band)
    {
        double share = Math.Clamp(band.Angle / Math.PI, 1e-4, 1 - 1e-4);
        return [Math.Log(share / (1 - share)), Math.Log(-Math.Log(band.Radius)), Math.Log(band.Variance)];
    }

    /// <summary>Welch's average, scaled so that white noise lies at its variance. Missing samples are zeros.</summary>
    private static double[] MeanPeriodogram(ReadOnlySpan<float> samples)
    {
        int size = Math.Min(LargestFrame, 1 << BitOperations.Log2((uint)samples.Length / 4));
        var periodogram = new Periodogram(size);
        float[] power = new float[periodogram.Fft.PaddedBins];
        double weight = double.Epsilon;
        for (int start = 0; start + size <= samples.Length; start += size / 4)
        {
            periodogram.Add(samples[start..], power);
            for (int i = 0; i < size; i++)
            {
                weight += float.IsFinite(samples[start + i]) ? periodogram.Window[i] * periodogram.Window[i] : 0;
            }
        }

        return [.. power.Take(periodogram.Fft.Bins).Select(sum => sum / weight)];
    }

    private Resonator[] Bands(ReadOnlySpan<double> point)
    {
        var bands = new Resonator[_start.Length];
        for (int d = 0; d < bands.Length; d++)
        {
            bands[d] = new Resonator(
                _start[d].IsPhasor,
                Angle: Math.PI / (1 + Math.Exp(-point[3 * d])),
                Radius: Math.Exp(-Math.Exp(point[(3 * d) + 1])),
                Variance: Math.Exp(point[(3 * d) + 2]));
        }

        return bands;
    }
}

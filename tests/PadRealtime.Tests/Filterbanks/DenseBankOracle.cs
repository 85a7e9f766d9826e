using MathNet.Numerics.LinearAlgebra;
using PadRealtime.Filterbanks;

namespace PadRealtime.Tests.Filterbanks;

/// <summary>A bank's posterior by dense linear algebra, from the textbook covariance of each band.</summary>
internal sealed class DenseBankOracle
{
    private readonly ProbabilisticBank _bank;
    private readonly int[] _seen;
    private readonly Func<int, int, double> _envelope;
    private readonly Matrix<double> _precision;
    private readonly Vector<double> _weights;

    public DenseBankOracle(ProbabilisticBank bank, float[] samples, Func<int, int, double>? envelope = null)
    {
        (_bank, _envelope) = (bank, envelope ?? ((_, _) => 1));
        _seen = [.. Enumerable.Range(0, samples.Length).Where(t => float.IsFinite(samples[t]))];
        Matrix<double> covariance = Matrix<double>.Build.Dense(_seen.Length, _seen.Length, (i, j) =>
            (i == j ? bank.NoiseVariance : 0) + Enumerable.Range(0, bank.Bands.Count)
                .Sum(d => _envelope(d, _seen[i]) * _envelope(d, _seen[j]) * Prior(d, _seen[i] - _seen[j])));
        Vector<double> y = Vector<double>.Build.Dense(_seen.Length, i => samples[_seen[i]]);
        _precision = covariance.Inverse();
        _weights = _precision * y;
        LogLikelihood = -0.5 * ((y * _weights) + covariance.Cholesky().DeterminantLn + (y.Count * Math.Log(Math.Tau)));
    }

    public double LogLikelihood { get; }

    public double Mean(int band, int t) => WithSamples(band, t) * _weights;

    /// <summary>The mean of a phasor's imaginary part, whose covariance with the real part is a sine.</summary>
    public double ImaginaryMean(int band, int t) => _seen.Select((s, i) =>
        _weights[i] * Decay(band, t - s) * Math.Sin(Angle(band) * (t - s))).Sum();

    public double Covariance(int band, int t, int otherBand, int otherTime) =>
        (band == otherBand ? Prior(band, t - otherTime) : 0)
        - (WithSamples(band, t) * (_precision * WithSamples(otherBand, otherTime)));

    public double Prior(int band, int lag)
    {
        (double angle, double square) = (Angle(band), Math.Pow(Decay(band, 1) / Decay(band, 0), 2));
        double skew = _bank.IsPhasor ? 0 : (1 - square) / (1 + square) / Math.Tan(angle);
        return Decay(band, lag) * (Math.Cos(angle * lag) + (skew * Math.Sin(angle * Math.Abs(lag))));
    }

    private double Angle(int band) => Math.Tau * _bank.Bands[band].Centre / _bank.SampleRate;

    private double Decay(int band, int lag) => _bank.Bands[band].Variance
        * Math.Exp(-Math.PI * _bank.Bands[band].Bandwidth * Math.Abs(lag) / _bank.SampleRate);

    private Vector<double> WithSamples(int band, int t) =>
        Vector<double>.Build.Dense(_seen.Length, i => _envelope(band, _seen[i]) * Prior(band, t - _seen[i]));
}

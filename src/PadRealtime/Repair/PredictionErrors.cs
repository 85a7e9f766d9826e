using PadRealtime.Numerics;
using PadRealtime.Spectral;
using static PadRealtime.Numerics.Spans;

namespace PadRealtime.Repair;

/// <summary>How badly the past, and the future, predict each sample of a hop and of its two flanks.</summary>
internal sealed class PredictionErrors(int length, int flank)
{
    private const int Order = 24;

    private readonly Levinson _levinson = new(Order + 1);
    private readonly double[] _sound = new double[length + (2 * Order)], _tapered = new double[flank];
    private readonly double[] _correlation = new double[Order + 1];

    public double[] Forward { get; } = new double[length];

    public double[] Backward { get; } = new double[length];

    public ReadOnlySpan<double> Sound => _sound.AsSpan(Order, length);

    /// <summary>
    /// Takes the sound from an origin on. The predictor is of the flanks, which a click cannot spoil.
    /// </summary>
    public void Load(ReadOnlySpan<float> samples, int origin)
    {
        Widen(samples.Slice(origin - Order, _sound.Length), _sound);
        Array.Clear(_correlation);
        foreach (int first in (ReadOnlySpan<int>)[Order, _sound.Length - Order - flank])
        {
            _sound.AsSpan(first, flank).CopyTo(_tapered);
            Tapers.FadeEnds(_tapered, flank / 2);
            for (int lag = 0; lag <= Order; lag++)
            {
                _correlation[lag] += Dot(_tapered.AsSpan(lag), _tapered);
            }
        }
    }

    /// <param name="noiseShare">White noise to suppose, which keeps empty bands from counting for too much.</param>
    public void Predict(double noiseShare)
    {
        Span<double> correlation = stackalloc double[Order + 1], filter = stackalloc double[Order + 1];
        _correlation.CopyTo(correlation);
        correlation[0] *= 1 + noiseShare;
        _levinson.Whiten(correlation).CopyTo(filter);
        Correlate(Backward, filter, _sound.AsSpan(Order));
        filter.Reverse();
        Correlate(Forward, filter, _sound);
    }
}

using PadRealtime.Numerics;
using static PadRealtime.Numerics.Spans;

namespace PadRealtime.Envelopes;

/// <summary>
/// The level about which an envelope a can be raised to a power d without changing the recent mean power:
/// r^(2d − 2) = E[a^2d] / E[a²]. It is measured for d = 0 and d = 2, and interpolated between them. The means are
/// over a window, because a fourth power would linger in a decaying average long after a loud sound.
/// </summary>
internal sealed class ReferenceLevel(TrackerLayout layout)
{
    private const int Blocks = 32;

    /// <summary>A block lasts this long or a time-scale, so the window holds at least 3 s and 30 time-scales.</summary>
    private const double ShortestBlockMilliseconds = 100;

    /// <summary>A block this far under the loud ones in power (20 dB) is a pause, and counts for less.</summary>
    private const double Pause = 0.01;

    private const double FallMilliseconds = 300;

    private readonly double[] _hops = new double[Blocks], _squares = new double[Blocks], _fourths = new double[Blocks];
    private readonly double _fall = 1 / layout.HopsIn(FallMilliseconds);
    private int _newest, _hopsLeft;
    private double _logFlat, _logDeep;

    /// <summary>The logarithm of the reference for a depth from 0 to 2.</summary>
    public double LogAt(double depth) => double.Lerp(_logFlat, _logDeep, depth / 2);

    public void Reset()
    {
        Lanes.Clear(_hops, _squares, _fourths);
        (_newest, _hopsLeft, _logFlat, _logDeep) = (0, 0, EnvelopeFilter.Unheard, EnvelopeFilter.Unheard);
    }

    /// <param name="envelope">One hop's; above zero.</param>
    /// <param name="timescale">In milliseconds.</param>
    public void Step(double envelope, double timescale)
    {
        if (_hopsLeft == 0)
        {
            _newest = (_newest + 1) % Blocks;
            _hopsLeft = (int)layout.HopsIn(Math.Max(ShortestBlockMilliseconds, timescale));
        }

        // The oldest block fades to nothing as the newest fills.
        int oldest = (_newest + 1) % Blocks;
        double fade = (_hopsLeft - 1.0) / _hopsLeft--, square = envelope * envelope;
        _hops[oldest] *= fade;
        _squares[oldest] *= fade;
        _fourths[oldest] *= fade;
        _hops[_newest]++;
        _squares[_newest] += square;
        _fourths[_newest] += square * square;

        double energy = Sum(_squares), deep = Sum(_fourths) / energy;
        Follow(ref _logDeep, Math.Log(deep) / 2);
        Follow(ref _logFlat, Math.Log(energy / HopsAbove(deep * Pause)) / 2);
    }

    private static double Sum(ReadOnlySpan<double> values)
    {
        Doubles sum = Doubles.Zero;
        foreach (Doubles vector in Vectors(values))
        {
            sum += vector;
        }

        return Vector.Sum(sum);
    }

    /// <summary>Counts the hops, with those of a block under <paramref name="power"/> in proportion.</summary>
    private double HopsAbove(double power)
    {
        Span<Doubles> hops = Vectors(_hops.AsSpan()), squares = Vectors(_squares.AsSpan());
        Doubles sum = Doubles.Zero, scale = new(1 / power);
        for (int i = 0; i < hops.Length; i++)
        {
            sum += Vector.MinNative(hops[i], squares[i] * scale);
        }

        return Vector.Sum(sum);
    }

    /// <summary>Rises at once, so the first sound after a long pause is neither boosted nor swallowed.</summary>
    private void Follow(ref double level, double target) => level = Math.Max(target, double.Lerp(level, target, _fall));
}

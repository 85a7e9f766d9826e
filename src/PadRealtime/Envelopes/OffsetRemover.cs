using PadRealtime.Engine;

namespace PadRealtime.Envelopes;

/// <summary>
/// Estimates one channel's DC offset. A high-pass filter would ring on after a loud sound and bury the quiet that
/// follows, so this is a running mean in which each stretch counts in inverse proportion to its power.
/// </summary>
internal struct OffsetRemover
{
    private const int HopsPerStretch = 20;

    /// <summary>In stretches of steady sound.</summary>
    private const double Memory = 16;

    private double _sum, _energy, _weight;
    private int _samples, _hops;

    // The first stretch's count, sum, squares and squared steps, as it came.
    private (int Count, double Sum, double Squares, double Steps, float Last) _first;

    public float Offset { get; private set; }

    /// <summary>
    /// Sees a hop before it is measured. In the first stretch, a mean that the sound around it cannot explain is taken
    /// for the offset at once. Bass explains a mean for part of a cycle, but moves too slowly to be mistaken for hiss.
    /// </summary>
    public void Foresee(ReadOnlySpan<float> hop, int channel, int channels)
    {
        if (_weight > 0)
        {
            return;
        }

        for (int i = channel; i < hop.Length; i += channels)
        {
            (double x, double step) = (hop[i], _first.Count == 0 ? 0 : hop[i] - _first.Last);
            _first = !Processor.IsSound(hop[i]) ? _first
                : (_first.Count + 1, _first.Sum + x, _first.Squares + (x * x), _first.Steps + (step * step), hop[i]);
        }

        double mean = _first.Sum / _first.Count, variance = (_first.Squares / _first.Count) - (mean * mean);
        bool isHiss = variance < 4 * _first.Steps / _first.Count;
        Offset = mean * mean > variance * Math.Max(isHiss ? 0.5 : 9, 25.0 / _first.Count) ? (float)mean : 0;
    }

    /// <summary>Takes a hop's count, sum and sum of squares, measured with <see cref="Offset"/> subtracted.</summary>
    public void Observe(int samples, float sum, float energy)
    {
        _samples += samples;
        _sum += sum;
        _energy += energy;
        if (++_hops < HopsPerStretch)
        {
            return;
        }

        if (_weight == 0 && Offset != 0)
        {
            _weight = Memory / 2 / ((_energy / _samples) + PowerMeter.Floor);
        }
        else if (_samples > 0)
        {
            double weight = 1 / ((_energy / _samples) + PowerMeter.Floor);
            _weight = _weight == 0 ? weight * Memory / 2 : (_weight * (1 - (1 / Memory))) + weight;
            double offset = Offset + (_sum / _samples * weight / _weight);
            Offset = Math.Abs(offset) < 1e-12 ? 0 : (float)offset;
        }

        (_sum, _energy, _samples, _hops) = (0, 0, 0, 0);
    }
}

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

    public float Offset { get; private set; }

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

        if (_samples > 0)
        {
            double weight = 1 / ((_energy / _samples) + PowerMeter.Floor);
            _weight = _weight == 0 ? weight * Memory / 2 : (_weight * (1 - (1 / Memory))) + weight;
            double offset = Offset + (_sum / _samples * weight / _weight);
            Offset = Math.Abs(offset) < 1e-12 ? 0 : (float)offset;
        }

        (_sum, _energy, _samples, _hops) = (0, 0, 0, 0);
    }
}

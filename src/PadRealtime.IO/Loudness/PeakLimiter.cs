using PadRealtime.Engine;
using PadRealtime.Numerics;

namespace PadRealtime.IO.Loudness;

/// <summary>
/// A gain, which dips smoothly wherever the true peak would pass a ceiling. The least gain that is needed within the
/// look-ahead is averaged over that same time, so it has always arrived when the peak does.
/// </summary>
internal sealed class PeakLimiter(double gain, double ceiling) : Processor("limit", "Limits true peaks.")
{
    private const double LookAheadMilliseconds = 5, ReleaseMilliseconds = 60;

    private TruePeak _peak = null!;
    private Delay _delay = null!;

    // The gains that are needed, which rise from the oldest that can still be the least to the newest.
    private (long Frame, double Gain)[] _needs = [];
    private long _oldest, _newest;
    private double[] _recent = [];
    private double _held, _sum;

    protected override int OnPrepare()
    {
        int window = Format.FramesIn(LookAheadMilliseconds), latency = window + TruePeak.Latency;
        (_peak, _delay) = (new TruePeak(Format.Channels), new Delay(latency * Format.Channels));
        (_needs, _oldest, _newest) = (new (long, double)[window + 4], 0, 0);
        (_recent, _held, _sum) = ([.. Enumerable.Repeat(gain, window)], gain, gain * window);
        return latency;
    }

    protected override void OnProcess(Span<float> samples)
    {
        double release = 1.0 / Format.FramesIn(ReleaseMilliseconds);
        for (long time = Position; !samples.IsEmpty; samples = samples[Format.Channels..], time++)
        {
            Span<float> frame = samples[..Format.Channels];
            double least = LeastNeed(time, Math.Min(gain, ceiling / _peak.Next(frame)));
            _held = Math.Min(least, _held + ((least - _held) * release));
            ref double leaving = ref _recent[time % _recent.Length];
            (_sum, leaving) = (_sum + _held - leaving, _held);
            _delay.Process(frame);
            foreach (ref float sample in frame)
            {
                sample = (float)(sample * _sum / _recent.Length);
            }
        }
    }

    /// <summary>
    /// Two frames more than the look-ahead, so that both samples around a peak are turned down for it.
    /// </summary>
    private double LeastNeed(long time, double need)
    {
        while (_newest > _oldest && _needs[(_newest - 1) % _needs.Length].Gain >= need)
        {
            _newest--;
        }

        _needs[_newest++ % _needs.Length] = (time, need);
        _oldest += _needs[_oldest % _needs.Length].Frame <= time - _recent.Length - 2 ? 1 : 0;
        return _needs[_oldest % _needs.Length].Gain;
    }
}

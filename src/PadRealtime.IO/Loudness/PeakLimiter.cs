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
        (_needs, _oldest, _newest) = (new (long, double)[BitOperations.RoundUpToPowerOf2((uint)window + 4)], 0, 0);
        (_recent, _held, _sum) = ([.. Enumerable.Repeat(gain, window)], gain, gain * window);
        return latency;
    }

    protected override void OnProcess(Span<float> samples)
    {
        int most = TruePeak.MostFrames * Format.Channels;
        for (int start = 0; start < samples.Length; start += most)
        {
            Limit(samples.Slice(start, Math.Min(most, samples.Length - start)), Position + (start / Format.Channels));
        }
    }

    private void Limit(Span<float> samples, long time)
    {
        ReadOnlySpan<float> peaks = _peak.Measure(samples);
        _delay.Process(samples);
        double release = 1.0 / Format.FramesIn(ReleaseMilliseconds), share = 1.0 / _recent.Length;
        (double held, double sum) = (_held, _sum);
        (int slot, int channels) = ((int)(time % _recent.Length), Format.Channels);
        for (int i = 0; i < peaks.Length; i++)
        {
            double least = LeastNeed(time + i, double.MinNative(gain, ceiling / peaks[i]));
            held = double.MinNative(least, held + ((least - held) * release));
            (sum, _recent[slot]) = (sum + held - _recent[slot], held);
            slot = slot + 1 == _recent.Length ? 0 : slot + 1;
            foreach (ref float sample in samples.Slice(i * channels, channels))
            {
                sample *= (float)(sum * share);
            }
        }

        (_held, _sum) = (held, sum);
    }

    /// <summary>
    /// Two frames more than the look-ahead, so that both samples around a peak are turned down for it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double LeastNeed(long time, double need)
    {
        int wrap = _needs.Length - 1;
        while (_newest > _oldest && _needs[(_newest - 1) & wrap].Gain >= need)
        {
            _newest--;
        }

        _needs[_newest++ & wrap] = (time, need);
        if (_needs[_oldest & wrap].Frame <= time - _recent.Length - 2)
        {
            _oldest++;
        }

        return _needs[_oldest & wrap].Gain;
    }
}

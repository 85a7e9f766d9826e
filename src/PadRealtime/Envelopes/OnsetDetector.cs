using PadRealtime.Engine;
using PadRealtime.Filterbanks;
using PadRealtime.Numerics;
using PadRealtime.Threading;
using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Envelopes;

/// <summary>
/// Finds onsets as surprises: rises in the bands' log power that are large against each band's own usual rises. Only
/// ratios count, so the level does not matter. Each band is predicted by its recent peak, and not by the smoother's
/// mean, since a low note is a train of pulses in the high bands and every pulse would be a surprise.
/// </summary>
internal sealed class OnsetDetector
{
    private const int Bands = 16;

    /// <summary>In hops: how long an attack has to rise, and how long a peak is held, which covers 33 Hz.</summary>
    private const int Rise = 4, Hold = 30, Memory = 64;

    /// <summary>A level needs the first of these to be read, and gains nothing after the second.</summary>
    private const int ShortestWait = 5, LongestWait = 30;

    /// <summary>Shares a hop: of a peak after its hold, and of the new in the variance and the level.</summary>
    private const float PeakKept = 0.93f, VarianceRate = 0.001f, LevelRate = 0.25f;

    /// <summary>In nepers: the least deviation of a band's rises.</summary>
    private const float LeastDeviation = 0.25f;

    /// <summary>One narrow band can leap by chance, so it takes two at least.</summary>
    private const float MostSurprise = 3.5f;

    /// <summary>Bands this far under the loudest count as empty.</summary>
    private const float Faintest = 1e-5f;

    private readonly TrackerLayout _layout;
    private readonly GammatoneLanes[] _filters;
    private readonly Floats[] _history = new Floats[Memory * Groups(Bands)];
    private readonly Band[] _bands = new Band[Groups(Bands)];
    private readonly float[] _channel;
    private readonly SpscRing<Onset> _queue;
    private readonly int _wait, _source;
    private long _hops, _lastOnset, _found, _dropped;
    private float _faintest, _peak, _before;

    /// <param name="layout">The shape of what it hears.</param>
    /// <param name="queue">Receives the onsets.</param>
    /// <param name="source">Their <see cref="Onset.Channel"/>.</param>
    public OnsetDetector(TrackerLayout layout, SpscRing<Onset> queue, int source)
    {
        (_layout, _queue, _source, _channel) = (layout, queue, source, new float[layout.Hop]);
        _filters = GammatoneLanes.Bank(GammatoneBand.Spread(Bands, layout.Format.SampleRate), layout.Format.Channels);
        _wait = Math.Clamp(layout.LagHops, ShortestWait, LongestWait);
    }

    public long Dropped => Volatile.Read(ref _dropped);

    /// <summary>Onsets that are waiting stay.</summary>
    public void Reset()
    {
        GammatoneLanes.Reset(_filters);
        Clear(_history, _bands);
        (_hops, _lastOnset, _found, _faintest) = (0, int.MinValue, -1, 0);
    }

    /// <param name="hop">Interleaved frames.</param>
    /// <param name="sensitivity">From 0 to 1.</param>
    /// <param name="gapMilliseconds">The least time from one onset to the next.</param>
    public void Step(ReadOnlySpan<float> hop, double sensitivity, double gapMilliseconds)
    {
        bool isWhole = Measure(hop);
        float surprise = Surprise();
        if (_found < 0 && isWhole && surprise > 24 * Math.Pow(16, -sensitivity)
            && _hops - _lastOnset >= _layout.HopsIn(gapMilliseconds))
        {
            (_found, _peak, _before) = (_hops, 0, 0);
            foreach (ref Band band in _bands.AsSpan())
            {
                band.Before = band.Slow;
                _before += Vector.Sum(band.Slow);
            }
        }

        if (_found >= 0)
        {
            Follow();
        }

        _hops++;
    }

    /// <summary>Sets each band's power. Returns false if samples are missing, which then count as silence.</summary>
    private bool Measure(ReadOnlySpan<float> hop)
    {
        (int channels, bool isWhole) = (_layout.Format.Channels, true);
        for (int channel = 0; channel < channels; channel++)
        {
            Interleaving.Extract(hop, channel, channels, _channel);
            foreach (ref float sample in _channel.AsSpan())
            {
                isWhole &= Processor.IsSound(sample);
                sample = Processor.IsSound(sample) ? sample : 0;
            }

            for (int group = 0; group < _bands.Length; group++)
            {
                Floats power = _filters[(channel * _bands.Length) + group].Energy(_channel) / hop.Length;
                _bands[group].Power = channel == 0 ? power : _bands[group].Power + power;
            }
        }

        return isWhole;
    }

    /// <summary>The sum over the bands of the standard deviations by which a rise passes two.</summary>
    private float Surprise()
    {
        (Floats sum, Floats loudest) = (Floats.Zero, Floats.Zero);
        for (int group = 0; group < _bands.Length; group++)
        {
            ref Band band = ref _bands[group];
            Span<Floats> history = _history.AsSpan(group * Memory, Memory);
            history[(int)(_hops % Memory)] = band.Power;
            band.Faded = Max(band.Faded * PeakKept, history[(int)((_hops - Hold) & (Memory - 1))]);
            Floats peak = band.Faded;
            for (int back = Rise; back < Hold; back++)
            {
                peak = Max(peak, history[(int)((_hops - back) & (Memory - 1))]);
            }

            Floats floor = All(_faintest + 1e-18f);
            Floats rise = Max(Log((band.Power + floor) / (peak + floor)), Floats.Zero);
            Floats deviation = Vector.SquareRoot(MulAdd(band.Variance, All(8), All(LeastDeviation * LeastDeviation)));
            sum += Clamp((rise / deviation) - All(2), 0, MostSurprise);

            // An onset is an outlier, and must not deafen the band to the next.
            Floats usual = Min(rise, 1.5f * deviation);
            band.Variance = Flush(band.Variance + (((usual * usual) - band.Variance) * VarianceRate));
            band.Level += (band.Power - band.Level) * LevelRate;
            band.Slow += (history[(int)((_hops - Rise) & (Memory - 1))] - band.Slow) * (LevelRate / 3);
            loudest += peak;
        }

        _faintest = Faintest * Vector.Sum(loudest);
        return Vector.Sum(sum);
    }

    /// <summary>Reads the new sound's peak, and reports it when the wait is over.</summary>
    private void Follow()
    {
        (float added, float all) = (0, 0);
        foreach (Band band in _bands)
        {
            added += Vector.Sum(Max(band.Level - band.Before, Floats.Zero));
            all += Vector.Sum(band.Power);
        }

        _peak = Math.Max(_peak, added);
        if (_hops - _found < _wait)
        {
            return;
        }

        // A sound that is cut off splashes into other bands too, but leaves less behind than there was.
        if (all > 0.25f * _before)
        {
            double time = (double)_found * _layout.Hop / _layout.Format.SampleRate;
            bool isQueued = _queue.TryWrite([new Onset(time, MathF.Sqrt(_peak), _source)]);
            Volatile.Write(ref _dropped, _dropped + (isQueued ? 0 : 1));
            _lastOnset = _found;
        }

        _found = -1;
    }

    /// <summary>Powers: of this hop, an old peak, the last few hops, and those before a rise or an onset.</summary>
    private struct Band
    {
        public Floats Power, Faded, Level, Slow, Before;
        public Floats Variance;
    }
}

using PadRealtime.Filterbanks;
using PadRealtime.Numerics;
using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Envelopes;

/// <summary>One channel of a <see cref="Vocoder"/>: its bands' envelopes, times carriers of unit power.</summary>
internal sealed class VocodedChannel
{
    private readonly TrackerLayout _layout;
    private readonly Floats[] _weights, _noiseScales, _signs;
    private readonly (Floats Re, Floats Im)[] _turns, _phasors;
    private readonly GammatoneLanes[] _noiseFilters;
    private readonly EnvelopeInference _inference;
    private readonly EnvelopeInference[] _keyInference;
    private readonly CarrierDivider _keyCarriers;
    private readonly float[] _hop, _keyHop;
    private CounterRandom _random;
    private long _frames;

    /// <param name="layout">For one channel.</param>
    /// <param name="spans">The Hz of the spectrum that each band stands for.</param>
    /// <param name="glide">Of the time-scale, in milliseconds.</param>
    public VocodedChannel(TrackerLayout layout, double[] spans, double glide)
    {
        (GammatoneBand[] bands, int rate) = (layout.Filters, layout.Format.SampleRate);
        Floats[] Each(Func<int, double> value) => [.. Enumerable.Range(0, layout.Groups).Select(
            group => Gather(group, layout.Groups * Floats.Count, k => k < bands.Length ? value(k) : 0))];

        // Bands overlap, so each is scaled to give white noise only its own share of the power.
        _weights = Each(k => Math.Sqrt(2 * spans[k] / rate / bands[k].NoiseGain));

        // Neighbouring filters are nearly in opposite phase where they cross, so one sound's bands would cancel.
        _signs = Each(k => k % 2 == 0 ? 1 : -1);
        _noiseScales = Each(k => 1 / Math.Sqrt(bands[k].NoiseGain));
        _turns = [.. Each(k => double.CosPi(2 * bands[k].Centre / rate))
            .Zip(Each(k => double.SinPi(2 * bands[k].Centre / rate)))];
        (_layout, _phasors) = (layout, new (Floats, Floats)[layout.Groups]);
        _noiseFilters = GammatoneLanes.Bank(bands, 1);
        (_inference, _keyInference) = (new(layout, gpPad: false, 5, glide), [new(layout, gpPad: false, 5, glide)]);
        (_keyCarriers, _hop, _keyHop) = (new CarrierDivider(layout), new float[layout.Hop], new float[layout.Hop]);
    }

    public void Reset(double timescale, CounterRandom random)
    {
        _inference.Reset(timescale);
        _keyInference[0].Reset(timescale);
        _keyCarriers.Reset();
        GammatoneLanes.Reset(_noiseFilters);
        Array.Fill(_phasors, (Floats.One, Floats.Zero));
        (_random, _frames) = (random, 0);
    }

    /// <summary>Takes a sample, and returns that of a lag earlier.</summary>
    /// <param name="sample">The sound that gives the envelopes.</param>
    /// <param name="key">The sound that gives the carriers, if one does.</param>
    /// <param name="isSine">Otherwise, whether the carriers are sines or noise.</param>
    /// <param name="timescale">In milliseconds.</param>
    public float Next(float sample, float? key, bool isSine, double timescale)
    {
        int place = (int)(_frames % _hop.Length);
        (_hop[place], _keyHop[place]) = (sample, key ?? 0);
        if (place == _hop.Length - 1)
        {
            _inference.Step(_hop, timescale, noiseRms: 0);
            if (key is not null)
            {
                _keyInference[0].Step(_keyHop, timescale, noiseRms: 0);
            }
        }

        _ = key is { } other && _keyCarriers.Step([other], _keyInference);
        long due = _frames++ - _layout.Lag;
        Floats sum = Floats.Zero;
        for (int group = 0; group < _weights.Length && due >= 0; group++)
        {
            Floats carrier =
                key is not null ? new Floats(_keyCarriers.Frame[(group * Floats.Count)..]) * _signs[group]
                : isSine ? Sine(group)
                : Noise(group, due);
            sum = MulAdd(_inference.History.At(due, group).Envelope * _weights[group], carrier, sum);
        }

        return Vector.Sum(sum);
    }

    private Floats Noise(int group, long frame)
    {
        _random[frame].Draw(group, out Floats white, out _);
        return _noiseFilters[group].Next(white) * _noiseScales[group];
    }

    private Floats Sine(int group)
    {
        ((Floats re, Floats im), (Floats cos, Floats sin)) = (_phasors[group], _turns[group]);

        // One Newton step back to the unit circle, from which rounding would let it drift.
        Floats correction = All(1.5f) - (MulAdd(re, re, im * im) * 0.5f);
        _phasors[group] = (((re * cos) - (im * sin)) * correction, MulAdd(re, sin, im * cos) * correction);
        return im * MathF.Sqrt(2);
    }
}

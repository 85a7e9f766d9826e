using PadRealtime.Engine;
using PadRealtime.Filterbanks;
using PadRealtime.Numerics;
using PadRealtime.Spectral;

namespace PadRealtime.Envelopes;

/// <summary>
/// Keeps the envelopes of a few bands, and puts them on noise or on sines, as simulations of cochlear implants do. With
/// a side chain it puts them on that sound's carriers, which makes a chimaera. Each channel is treated alone.
/// </summary>
public sealed class Vocoder : Processor
{
    private VocodedChannel[] _channels = [];
    private float[] _key = [];
    private bool _isSine;

    /// <summary>Eight bands of noise. Set its parameters, then prepare it.</summary>
    public Vocoder()
        : base("vocode", "Puts the envelopes of a few bands on noise, sines or another sound's carriers.") =>
        (Parameters, SideChain) = ([Bands, Carrier, Timescale, Low, High, Lag, Seed], new SideChain());

    /// <summary>The number of bands.</summary>
    public Parameter Bands { get; } = new("bands", "Bands", "", 1, 64, 8)
    {
        Description = "The number of bands, evenly spaced on the ERB scale.",
        IsInteger = true,
    };

    /// <summary>The carriers, unless there is a side chain: <c>noise</c> or <c>sine</c>.</summary>
    public Parameter Carrier { get; } =
        Parameter.Choice("carrier", "Carrier", "Each band's own noise, or a sine at its centre.", ["noise", "sine"]);

    /// <summary>How slowly the envelopes move, in milliseconds.</summary>
    public Parameter Timescale { get; } =
        Parameter.Live("timescale", "Time-scale", "ms", (2, 2000), 8, "How slowly the envelopes move.", 200);

    /// <summary>Where the bands start, in Hz.</summary>
    public Parameter Low { get; } = BandRange.Edge("low", "Low", "Where the bands start; auto is 80 Hz.");

    /// <summary>Where the bands end, in Hz.</summary>
    public Parameter High { get; } =
        BandRange.Edge("high", "High", "Where the bands end; auto is 8 kHz or 45% of the rate.");

    /// <summary>The latency, in milliseconds.</summary>
    public Parameter Lag { get; } = new("lag", "Lag", "ms", 0, 500, 25)
    {
        Description = "How far it looks ahead: its latency. Under 20 ms, the lowest bands come late.",
    };

    /// <summary>Chooses the noise.</summary>
    public Parameter Seed { get; } = Parameter.Seed();

    /// <summary>The envelopes take a few hops to tell digital silence.</summary>
    public override int Tail => Format.FramesIn(20);

    /// <inheritdoc/>
    protected override int OnPrepare()
    {
        (double low, double high) = BandRange.Fit(Low, High, Format.SampleRate, usual: (80, 8000));
        int count = (int)Bands.Value;
        double Edge(int k) => Erb.Hertz(double.Lerp(Erb.Number(low), Erb.Number(high), (double)k / count));
        double[] spans = [.. Enumerable.Range(0, count).Select(k => Edge(k + 1) - Edge(k))];
        var layout = new TrackerLayout(
            Format with { Channels = 1 }, GammatoneBand.Spread(count, Format.SampleRate, low, high), Lag.Value);
        _channels = [.. Enumerable.Range(0, Format.Channels)
            .Select(_ => new VocodedChannel(layout, spans, Timescale.SmoothingMilliseconds))];
        (_key, _isSine) = (new float[Format.Channels], Carrier.IsOn);
        return layout.Lag;
    }

    /// <inheritdoc/>
    protected override void OnReset()
    {
        for (int channel = 0; channel < _channels.Length; channel++)
        {
            _channels[channel].Reset(Timescale.Value, new CounterRandom((ulong)Seed.Value)[channel]);
        }
    }

    /// <inheritdoc/>
    protected override void OnProcess(Span<float> samples)
    {
        (Action<Span<float>>? read, double timescale) = (SideChain!.Read, Timescale.Value);
        for (samples = AfterUpstreamDelay(samples); !samples.IsEmpty; samples = samples[_channels.Length..])
        {
            read?.Invoke(_key);
            for (int i = 0; i < _channels.Length; i++)
            {
                samples[i] = _channels[i].Next(samples[i], read is null ? null : _key[i], _isSine, timescale);
            }
        }
    }
}

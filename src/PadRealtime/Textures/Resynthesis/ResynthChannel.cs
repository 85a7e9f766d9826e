using PadRealtime.Engine;
using PadRealtime.Envelopes;
using PadRealtime.Numerics;
using PadRealtime.Textures.Synthesis;
using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Textures.Resynthesis;

/// <summary>One channel's envelopes, tracked and put on new carriers: noise, or a texture.</summary>
internal sealed class ResynthChannel
{
    private const double LagMilliseconds = 20;

    /// <summary>The weight of a hop in the bands' recent power.</summary>
    private const float RecentRate = 0.001f;

    private readonly EnvelopeInference _inference;
    private readonly BandSynthesiser _synthesiser;
    private readonly ColourFollower _follower;
    private readonly TextureVoice? _texture;
    private readonly float _texturePower;
    private readonly Floats[] _perDensity, _isBand, _sums;
    private readonly Floats[] _power, _recent, _gains = new Floats[TextureBands.Groups];
    private readonly float[] _sound;
    private float _recentWeight;

    public ResynthChannel(SynthesisLayout layout, ChannelRandom random, TexturePatch? texture, Parameter timescale)
    {
        var tracking = new TrackerLayout(new StreamFormat(layout.SampleRate, 1), layout.Filters, LagMilliseconds);
        _inference = new EnvelopeInference(tracking, gpPad: false, timescale.Value, timescale.SmoothingMilliseconds);
        _synthesiser = new BandSynthesiser(layout, random[0]);
        _follower = new ColourFollower(layout);
        _texture = texture is null ? null : new TextureVoice(random[1], texture);
        _texturePower = Math.Max(_texture?.Power ?? 0, 1e-20f);
        (_power, _recent) = (new Floats[tracking.Groups], new Floats[tracking.Groups]);
        (_perDensity, _isBand) = (new Floats[tracking.Groups], new Floats[tracking.Groups]);
        for (int group = 0; group < tracking.Groups; group++)
        {
            _perDensity[group] = tracking.PerBand(group, 0, band => 2 / (band.NoiseGain * layout.SampleRate));
            _isBand[group] = layout.Present(group);
        }

        (Input, Output, _sound) = (new float[layout.Hop], new float[layout.Hop], new float[layout.Hop]);
        _sums = new Floats[layout.Hop];

        // From a hop's centre: half a hop to its end, the lag, a hop to ramp there, and the filters.
        Latency = (layout.Hop / 2) + ((tracking.LagHops + 1 + layout.DelayHops) * layout.Hop);
    }

    /// <summary>The next hop. NaN marks a missing sample.</summary>
    public float[] Input { get; }

    /// <summary>The hop that plays while the next is collected.</summary>
    public float[] Output { get; }

    /// <summary>What a freeze should continue: the last hop of input, or of the texture that it drove.</summary>
    public ReadOnlySpan<float> Sound => _texture is null ? _sound : Output;

    public int Latency { get; }

    public void Reset(double timescale)
    {
        _inference.Reset(timescale);
        _synthesiser.Reset();
        _follower.Reset();
        _texture?.Reset();
        Clear(_recent, Output);
        _recentWeight = 0;
    }

    /// <param name="timescale">The tracker's, in milliseconds.</param>
    /// <param name="width">See <see cref="ChannelRandom"/>.</param>
    /// <param name="hold">From 0, the live envelopes, to 1, their recent level held steady.</param>
    public void Step(double timescale, float width, float hold)
    {
        _inference.Step(Input, timescale, noiseRms: 0);
        Sanitiser.Extract(Input, channel: 0, channels: 1, _sound);
        _recentWeight = hold > 0 ? _recentWeight : float.Lerp(_recentWeight, 1, RecentRate);
        float rate = hold > 0 ? 0 : RecentRate / _recentWeight;
        for (int group = 0; group < _power.Length; group++)
        {
            Floats envelope = _inference.History.Newest(group);
            Floats live = MulAdd(envelope, envelope, All(1e-24f)) * _isBand[group];
            _recent[group] = MulAdd(live - _recent[group], All(rate), _recent[group]);
            _power[group] = (live * (1 - hold)) + (_recent[group] * hold);
        }

        if (_texture is not null)
        {
            Drive(_texture, width);
            return;
        }

        if (hold <= 0)
        {
            _follower.Add(_sound);
        }

        for (int group = 0; group < _power.Length; group++)
        {
            _gains[group] = Vector.SquareRoot(_power[group] * _perDensity[group]);
        }

        _sums.AsSpan().Clear();
        _synthesiser.Render(_gains, _follower.Colour, new Placement(width), _sums);
        BandSynthesiser.MixDown(_sums, Output);
    }

    /// <summary>
    /// The texture keeps its colour. It takes the input's power, and each band's departure from its usual share.
    /// </summary>
    private void Drive(TextureVoice texture, float width)
    {
        float power = 1e-24f, recent = 1e-24f;
        for (int group = 0; group < _power.Length; group++)
        {
            (power, recent) = (power + Vector.Sum(_power[group]), recent + Vector.Sum(_recent[group]));
        }

        for (int group = 0; group < _power.Length; group++)
        {
            Floats departure = _power[group] / power / ((_recent[group] / recent) + All(1e-12f));
            _gains[group] = Vector.SquareRoot(Clamp(departure, 0.1f, 4)) * MathF.Sqrt(power / _texturePower);
        }

        texture.Render(TextureControls.Plain with { Width = width }, Output, _gains);
    }
}

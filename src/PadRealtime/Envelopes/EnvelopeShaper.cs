using PadRealtime.Engine;
using PadRealtime.Numerics;
using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Envelopes;

/// <summary>
/// Splits sound into its broadband envelope and its carrier, and gives either, or the sound with its modulation
/// deepened or flattened. All channels get the same gain, which is found once a hop and interpolated.
/// </summary>
public sealed class EnvelopeShaper : Processor
{
    private const int SoundOutput = 0, EnvelopeOutput = 1, CarrierOutput = 2;
    private const double Smoothing = 20;

    /// <summary>A smaller sample (−400 dB) is silence, so that no gain can make it denormal.</summary>
    private const float SmallestSample = 1e-20f;

    // Prepare sets these before Process can reach them.
    private TrackerLayout _layout = null!;
    private EnvelopeInference _inference = null!;
    private ShapingGain _gain = null!;
    private KeyGain _key = null!;
    private Delay _delay = null!;
    private float[] _hop = [], _progress = [];
    private int _filled;
    private long _hops;
    private Ramp _sound, _envelope, _carrier, _depth, _range, _level;
    private Knot _from, _to;

    /// <summary>A shaper that changes nothing. Set its parameters, then prepare it.</summary>
    public EnvelopeShaper()
        : base("envelope", "Deepens or flattens the modulation, or gives the envelope or the carrier.")
    {
        SideChain = new SideChain(Side, Threshold, Amount, Release);
        (Parameters, Meters) =
            ([Output, Depth, Timescale, Range, Level, Lag, Method, .. SideChain.Parameters], [Envelope]);
    }

    /// <summary>What comes out: <c>sound</c>, <c>envelope</c> or <c>carrier</c>.</summary>
    public Parameter Output { get; } = new("output", "Signal", "", 0, 2, SoundOutput)
    {
        Description = "The shaped sound, its envelope as a signal, or its carrier at -20 dBFS.",
        IsChoice = true,
        IsInteger = true,
        IsLive = true,
        SmoothingMilliseconds = Smoothing,
        Keywords = [("sound", SoundOutput), ("envelope", EnvelopeOutput), ("carrier", CarrierOutput)],
    };

    /// <summary>The factor on the modulation in dB.</summary>
    public Parameter Depth { get; } = new("depth", "Depth", "", 0, 2, 1)
    {
        Description = "Scales the sound's modulation in dB: 0 flattens it, 1 leaves it and 2 doubles it.",
        IsLive = true,
        SmoothingMilliseconds = Smoothing,
    };

    /// <summary>How slowly the envelope moves, in milliseconds.</summary>
    public Parameter Timescale { get; } =
        Parameter.Live("timescale", "Time-scale", "ms", (2, 2000), 20, "How slowly the envelope moves.", 200);

    /// <summary>The most that anything is turned up, in dB.</summary>
    public Parameter Range { get; } = new("range", "Range", "dB", 0, 80, 24)
    {
        Description = "The most that the sound or the carrier is turned up, which keeps pauses quiet.",
        IsLive = true,
        SmoothingMilliseconds = Smoothing,
    };

    /// <summary>The change in level, in dB.</summary>
    public Parameter Level { get; } =
        Parameter.Live("level", "Level", "dB", (-48, 24), 0, "The change in level of any output.", Smoothing);

    /// <summary>The latency, in milliseconds.</summary>
    public Parameter Lag { get; } = new("lag", "Lag", "ms", 0, 500, 20)
    {
        Description = "How far it looks ahead: its latency. Longer is more accurate, and cleaner at onsets.",
    };

    /// <summary>The method: <c>kalman</c> or <c>gppad</c>.</summary>
    public Parameter Method { get; } =
        Parameter.Choice("method", "Method", "Fixed-lag Kalman smoothing, or windowed GP-PAD.", ["kalman", "gppad"]);

    /// <summary>What the side chain does: <c>duck</c> or <c>shape</c>.</summary>
    public Parameter Side { get; } = new("side", "Side-chain mode", "", 0, 1, 0)
    {
        Description = "Whether a side chain turns the sound down, or gives the sound its envelope.",
        IsChoice = true,
        IsInteger = true,
        IsLive = true,
        Keywords = [("duck", 0), ("shape", 1)],
    };

    /// <summary>The level at which the side chain starts to act, in dB.</summary>
    public Parameter Threshold { get; } = Parameter.Live(
        "threshold", "Threshold", "dB", (-80, 0), -40, "Each dB of a side chain over this moves the sound by one.");

    /// <summary>The most that the side chain turns the sound down, in dB.</summary>
    public Parameter Amount { get; } =
        Parameter.Live("amount", "Amount", "dB", (0, 80), 12, "The most that a side chain turns the sound down.");

    /// <summary>The time constant with which the side chain lets go, in milliseconds.</summary>
    public Parameter Release { get; } = Parameter.Live(
        "release", "Release", "ms", (0, 2000), 150, "The time constant with which a side chain lets go.");

    /// <summary>The meter.</summary>
    public Parameter Envelope { get; } = new("envelope", "Envelope", "", 0, 1, 0)
    {
        Description = "The RMS envelope of the input, in time with the output; full scale is 1.",
    };

    /// <summary>The envelope takes a few hops to tell digital silence.</summary>
    public override int Tail => Format.FramesIn(20);

    /// <inheritdoc/>
    protected override int OnPrepare()
    {
        _layout = new TrackerLayout(Format, bands: 1, Lag.Value);
        _inference =
            new EnvelopeInference(_layout, Method.Text == "gppad", Timescale.Value, Timescale.SmoothingMilliseconds);
        _gain = new ShapingGain(_layout);
        _key = new KeyGain(_layout, Lag.Value, Timescale.Value, Timescale.SmoothingMilliseconds);
        _delay = new Delay(_layout.Lag * Format.Channels);
        _progress = new float[_layout.Hop * Format.Channels];
        for (int i = 0; i < _progress.Length; i++)
        {
            _progress[i] = (float)((i / Format.Channels) + 1) / _layout.Hop;
        }

        _hop = new float[Groups(_progress.Length) * Floats.Count];
        return _layout.Lag;
    }

    /// <inheritdoc/>
    protected override void OnReset()
    {
        _inference.Reset(Timescale.Value);
        _gain.Reset();
        _key.Reset(Timescale.Value, cut: SideChain!.Read is not null && Side.IsOn ? Amount.Value : 0);
        _delay.Reset();
        (_filled, _hops) = (0, 0);
        Ramp Start(double value) => new(value, (int)_layout.HopsIn(Smoothing));
        (_sound, _envelope, _carrier) = (Start(Is(SoundOutput)), Start(Is(EnvelopeOutput)), Start(Is(CarrierOutput)));
        (_depth, _range, _level) = (Start(Depth.Value), Start(Range.Value), Start(Level.Value));
        float level = (float)Factor(Level.Value);
        _from = _to = new Knot(level * (float)_key.Factor * (1 - Is(EnvelopeOutput)), Offset: 0, Envelope: 0, level);
        Envelope.Show(0);
    }

    /// <inheritdoc/>
    protected override void OnProcess(Span<float> samples)
    {
        for (long early = -Position * Format.Channels; !samples.IsEmpty;)
        {
            if (_filled == _progress.Length)
            {
                Step();
            }

            Span<float> piece = samples[..Math.Min(samples.Length, _progress.Length - _filled)];
            piece.CopyTo(_hop.AsSpan(_filled));
            ReadKey(_key.Hop.AsSpan(_filled, piece.Length), (int)Math.Clamp(early, 0, piece.Length));
            early -= piece.Length;
            _delay.Process(piece);
            Shape(piece, _progress.AsSpan(_filled, piece.Length));
            _filled += piece.Length;
            samples = samples[piece.Length..];
        }

        float envelope = float.Lerp(_from.Envelope, _to.Envelope, _progress[_filled - 1]);
        Envelope.Show(envelope);
    }

    /// <summary>As <see cref="Gain.FromDecibels"/>, without a power's cost in every hop.</summary>
    private static double Factor(double decibels) => Math.Exp(decibels * (Math.Log(10) / 20));

    private static double Follow(ref Ramp ramp, double target)
    {
        ramp.MoveTo(target);
        return ramp.Next();
    }

    private int Is(int output) => Output.Value == output ? 1 : 0;

    /// <summary>The key waits while the delay of earlier stages runs out.</summary>
    private void ReadKey(Span<float> key, int waiting)
    {
        if (SideChain!.Read is { } read)
        {
            key[..waiting].Clear();
            read(key[waiting..]);
        }
    }

    /// <summary>Takes the hop that has been collected, and decides where the next hop of output ends up.</summary>
    private void Step()
    {
        _filled = 0;
        _inference.Step(_hop.AsSpan(0, _progress.Length), Timescale.Value, noiseRms: 0);
        long lastFrame = ((++_hops + 1) * _layout.Hop) - 1 - _layout.Lag;
        float envelope = _inference.History.At(lastFrame, 0).Envelope[0];
        var controls = new ShapingControls(
            Follow(ref _sound, Is(SoundOutput)),
            Follow(ref _carrier, Is(CarrierOutput)),
            Follow(ref _depth, Depth.Value),
            Factor(Follow(ref _range, Range.Value)),
            Factor(Follow(ref _level, Level.Value)));
        double gain = _gain.Next(_hop, _inference, envelope, controls);
        if (SideChain!.Read is not null)
        {
            _key.Step(Timescale.Value, ducks: !Side.IsOn, Threshold.Value, Amount.Value, Release.Value);
            gain *= _key.Factor;
        }

        double offset = Follow(ref _envelope, Is(EnvelopeOutput)) * envelope;
        (_from, _to) = (_to, new Knot(
            (float)(gain * controls.Level), (float)(offset * controls.Level), envelope, (float)controls.Level));
    }

    /// <summary>
    /// Both loops do the same arithmetic, so the samples do not depend on the block size. The clamp acts only when the
    /// lag is too short to see a peak coming.
    /// </summary>
    private void Shape(Span<float> piece, ReadOnlySpan<float> progress)
    {
        (float gain, float gainRise) = (_from.Gain, _to.Gain - _from.Gain);
        (float offset, float offsetRise) = (_from.Offset, _to.Offset - _from.Offset);
        float level = Math.Max(_from.Level, _to.Level);
        Span<Floats> vectors = Vectors(piece);
        ReadOnlySpan<Floats> times = Vectors(progress);
        for (int i = 0; i < vectors.Length; i++)
        {
            Floats x = Where(Vector.GreaterThan(Vector.Abs(vectors[i]), All(SmallestSample)), vectors[i]);
            Floats most = Max(Vector.Abs(x) * level, All(ShapingGain.Ceiling));
            Floats shaped = Min(Max(x * (All(gain) + (times[i] * gainRise)), -most), most);
            vectors[i] = shaped + (All(offset) + (times[i] * offsetRise));
        }

        for (int i = vectors.Length * Floats.Count; i < piece.Length; i++)
        {
            float x = MathF.Abs(piece[i]) > SmallestSample ? piece[i] : 0;
            float most = float.MaxNative(MathF.Abs(x) * level, ShapingGain.Ceiling);
            float shaped = float.MinNative(float.MaxNative(x * (gain + (progress[i] * gainRise)), -most), most);
            piece[i] = shaped + (offset + (progress[i] * offsetRise));
        }
    }

    /// <summary>The end of a hop of output, which is the input times a gain, plus an offset.</summary>
    private readonly record struct Knot(float Gain, float Offset, float Envelope, float Level);
}

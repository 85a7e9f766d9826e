using PadRealtime.Numerics;

namespace PadRealtime.Engine;

/// <summary>
/// Something that sound streams through. It allocates in <see cref="OnPrepare"/> and nowhere else, and gives the same
/// samples however the stream is cut into blocks. Hosts make its controls from what it declares.
/// </summary>
/// <param name="id">Its <see cref="Id"/>.</param>
/// <param name="description">Its <see cref="Description"/>.</param>
public abstract class Processor(string id, string description)
{
    /// <summary>The <see cref="Tail"/> of a sound that may go on for ever.</summary>
    public const int Endless = int.MaxValue;

    /// <summary>Curves are followed on a grid of the source's clock, which no block size can move.</summary>
    private const int CurveFrames = 32;

    private ParameterCurve[] _curves = [];
    private int _upstreamLatency;

    /// <summary>The name in chain text and OSC addresses, the same in every release.</summary>
    public string Id => id;

    /// <summary>What the processor does, in a sentence.</summary>
    public string Description => description;

    /// <summary>The processor's controls.</summary>
    public IReadOnlyList<Parameter> Parameters { get; protected init; } = [];

    /// <summary>Values that the processor sets as it runs, for a host to show or route.</summary>
    public IReadOnlyList<Parameter> Meters { get; protected init; } = [];

    /// <summary>The models that it takes. A host fills them in this order, and the first is the main one.</summary>
    public IReadOnlyList<ModelSlot> Slots { get; protected init; } = [];

    /// <summary>Its second input, if it can take one.</summary>
    public SideChain? SideChain { get; protected init; }

    /// <summary>The format given to <see cref="Prepare(StreamFormat)"/>.</summary>
    public StreamFormat Format { get; private set; }

    /// <summary>The exact delay from input to output, in frames. Set by <see cref="Prepare(StreamFormat)"/>.</summary>
    public int Latency { get; private set; }

    /// <summary>
    /// Once prepared: the most frames of sound that can follow the end of the input and the <see cref="Latency"/>,
    /// whatever the live parameters do; or <see cref="Endless"/>.
    /// </summary>
    public virtual int Tail => 0;

    /// <summary>False for one whose work comes in bursts that a sound device cannot wait for.</summary>
    public virtual bool IsRealTime => true;

    /// <summary>Whether <see cref="Work"/> has something to do. Any thread may ask.</summary>
    public virtual bool HasWork => false;

    /// <summary>
    /// The frame, on the source's clock, that the next block starts with. Behind other stages of a chain it starts
    /// negative, while their delay runs out.
    /// </summary>
    protected long Position { get; private set; }

    /// <summary>The length of the source in frames, once <see cref="Drain"/> has made it known.</summary>
    protected long SourceLength { get; private set; }

    /// <summary>The parameter with an id.</summary>
    /// <exception cref="ArgumentException">There is none.</exception>
    public Parameter this[string parameter] => Parameters.FirstOrDefault(each => each.Id == parameter)
        ?? throw new ArgumentException($"{Id} has no parameter '{parameter}'.", nameof(parameter));

    /// <summary>False for NaN, infinities and values 120 dB over full scale, which all count as missing.</summary>
    public static bool IsSound(float sample) => Sanitiser.IsSound(sample);

    /// <summary>
    /// Before Prepare: has a live parameter follow a curve on the source's clock, in place of any that it had. Numbers
    /// run straight between the points, and glide as they always do. A switch, a word or a button changes at its point.
    /// </summary>
    /// <exception cref="ArgumentException">It is not live here, or a point is out of order or of range.</exception>
    public void Automate(Parameter parameter, IEnumerable<(double Seconds, double Value)> points)
    {
        (double Seconds, double Value)[] all = [.. points];
        bool isUsable = parameter.IsLive && Parameters.Contains(parameter) && all.Length > 0
            && all.Select((point, i) => parameter.Accepts(point.Value) && double.IsFinite(point.Seconds)
                && point.Seconds >= all[Math.Max(0, i - 1)].Seconds).All(isGood => isGood);
        _curves = isUsable
            ? [.. _curves.Where(curve => curve.Parameter != parameter), new ParameterCurve(parameter, all)]
            : throw new ArgumentException(
                $"{Id} needs a live parameter of its own, and points in order that take {parameter.Range}.");
    }

    /// <summary>Starts a new stream. This allocates, so call it before the audio starts.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The format is outside the supported range.</exception>
    public void Prepare(StreamFormat format) => Prepare(StreamFormat.Checked(format), upstreamLatency: 0);

    /// <summary>
    /// The same, for a host. The first <paramref name="upstreamLatency"/> frames come before the source's first. The
    /// format is not checked, so that a plugin can run at any rate up to <see cref="StreamFormat.MaxHostRate"/>.
    /// </summary>
    public void Prepare(StreamFormat format, int upstreamLatency)
    {
        (Format, _upstreamLatency) = (format, upstreamLatency);
        (Position, SourceLength) = (-upstreamLatency, long.MaxValue);
        StartCurves();
        Latency = OnPrepare();
        OnReset();
    }

    /// <summary>
    /// Starts a new stream in the same format, as after a jump in time. It forgets the sound so far, but keeps what it
    /// was told to learn. Safe on the audio thread, between blocks.
    /// </summary>
    public void Reset()
    {
        if (Format.Channels > 0)
        {
            (Position, SourceLength) = (-_upstreamLatency, long.MaxValue);
            StartCurves();
            OnReset();
        }
    }

    /// <summary>
    /// Processes whole interleaved frames in place. Safe on the audio thread: it never allocates, locks or throws.
    /// Before <see cref="Prepare(StreamFormat)"/> it does nothing.
    /// </summary>
    public void Process(Span<float> samples)
    {
        for (int left = Format.Channels == 0 ? 0 : samples.Length / Format.Channels, frames; left > 0; left -= frames)
        {
            int past = (int)(Position & (CurveFrames - 1));
            frames = _curves.Length == 0 ? left : Math.Min(left, CurveFrames - past);
            if (past == 0)
            {
                FollowCurves();
            }

            OnProcess(samples[..(frames * Format.Channels)]);
            samples = samples[(frames * Format.Channels)..];
            Position += frames;
        }
    }

    /// <summary>
    /// Ends the input and fills <paramref name="samples"/> with the next frames of output. Draining
    /// <see cref="Latency"/> frames, in one call or several, brings out everything still inside.
    /// </summary>
    public void Drain(Span<float> samples)
    {
        if (SourceLength == long.MaxValue)
        {
            EndSourceAt(Position);
        }

        samples.Clear();
        Process(samples);
    }

    /// <summary>
    /// Does whatever is too slow for the audio thread, such as learning a freeze, and otherwise returns at once. Call
    /// it often from one other thread, or between blocks when offline.
    /// </summary>
    public virtual void Work()
    {
    }

    internal virtual void EndSourceAt(long length) => SourceLength = length;

    /// <summary>
    /// For a source of sound: silences the frames that pass while the delay of earlier stages runs out, and returns
    /// the rest.
    /// </summary>
    protected Span<float> AfterUpstreamDelay(Span<float> samples)
    {
        int waiting = (int)Math.Clamp(-Position, 0, samples.Length / Format.Channels) * Format.Channels;
        samples[..waiting].Clear();
        return samples[waiting..];
    }

    /// <summary>Allocates for <see cref="Format"/> and returns the latency in frames.</summary>
    protected abstract int OnPrepare();

    /// <summary>Sets the state that a stream starts from, without allocating. It follows every prepare too.</summary>
    protected virtual void OnReset()
    {
    }

    /// <summary>Processes at least one whole frame.</summary>
    protected abstract void OnProcess(Span<float> samples);

    private void StartCurves()
    {
        foreach (ParameterCurve curve in _curves)
        {
            curve.Reset();
        }
    }

    private void FollowCurves()
    {
        foreach (ParameterCurve curve in _curves)
        {
            curve.MoveTo((double)Position / Format.SampleRate);
        }
    }
}

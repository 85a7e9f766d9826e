namespace PadRealtime.Engine;

/// <summary>
/// Something that sound streams through. It allocates in <see cref="Prepare(StreamFormat)"/> and nowhere else, and
/// gives the same samples however the stream is cut into blocks.
/// </summary>
public abstract class Processor
{
    /// <summary>Anything larger (120 dB over full scale) is damage rather than sound.</summary>
    private const float LargestSample = 1e6f;

    private protected Processor(string id, string description) => (Id, Description) = (id, description);

    /// <summary>The name in chain text and OSC addresses, the same in every release.</summary>
    public string Id { get; }

    /// <summary>What the processor does, in a sentence.</summary>
    public string Description { get; }

    /// <summary>The processor's controls.</summary>
    public IReadOnlyList<Parameter> Parameters { get; private protected init; } = [];

    /// <summary>The format given to <see cref="Prepare(StreamFormat)"/>.</summary>
    public StreamFormat Format { get; private set; }

    /// <summary>The exact delay from input to output, in frames. Set by <see cref="Prepare(StreamFormat)"/>.</summary>
    public int Latency { get; private set; }

    /// <summary>Values that the processor sets as it runs, for a host to show or route.</summary>
    internal IReadOnlyList<Parameter> Meters { get; private protected init; } = [];

    /// <summary>False for one whose work comes in bursts that a sound device cannot wait for.</summary>
    internal virtual bool IsRealTime => true;

    /// <summary>
    /// The frame, on the source's clock, that the next block starts with. Behind other stages of a chain it starts
    /// negative, while their delay runs out.
    /// </summary>
    private protected long Position { get; private set; }

    /// <summary>The length of the source in frames, once <see cref="Drain"/> has made it known.</summary>
    private protected long SourceLength { get; private set; }

    /// <summary>Starts a new stream. This allocates, so call it before the audio starts.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The format is outside the supported range.</exception>
    public void Prepare(StreamFormat format) => Prepare(StreamFormat.Checked(format), upstreamLatency: 0);

    /// <summary>
    /// Processes whole interleaved frames in place. Safe on the audio thread: it never allocates, locks or throws.
    /// Before <see cref="Prepare(StreamFormat)"/> it does nothing.
    /// </summary>
    public void Process(Span<float> samples)
    {
        int frames = Format.Channels == 0 ? 0 : samples.Length / Format.Channels;
        if (frames > 0)
        {
            OnProcess(samples[..(frames * Format.Channels)]);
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

    /// <summary>Does not check the format, so a plugin can use the wider range of rates that hosts ask for.</summary>
    internal void Prepare(StreamFormat format, int upstreamLatency)
    {
        (Format, Position, SourceLength) = (format, -upstreamLatency, long.MaxValue);
        Latency = OnPrepare();
    }

    internal virtual void EndSourceAt(long length) => SourceLength = length;

    /// <summary>False for NaN, infinities and absurd values, which processors treat as missing.</summary>
    internal static bool IsSound(float sample) => MathF.Abs(sample) <= LargestSample;

    /// <inheritdoc cref="IsSound(float)"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static Mask IsSound(Floats samples) =>
        Vector.LessThanOrEqual(Vector.Abs(samples), new Floats(LargestSample));

    /// <summary>
    /// For a source of sound: silences the frames that pass while the delay of earlier stages runs out, and returns
    /// the rest.
    /// </summary>
    private protected Span<float> AfterUpstreamDelay(Span<float> samples)
    {
        int waiting = (int)Math.Clamp(-Position, 0, samples.Length / Format.Channels) * Format.Channels;
        samples[..waiting].Clear();
        return samples[waiting..];
    }

    /// <summary>Allocates for <see cref="Format"/> and returns the latency in frames.</summary>
    private protected abstract int OnPrepare();

    /// <summary>Processes at least one whole frame.</summary>
    private protected abstract void OnProcess(Span<float> samples);
}

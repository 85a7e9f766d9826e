using PadRealtime.Engine;

namespace PadRealtime.Plugins.Adapter;

/// <summary>
/// The audio thread's side of an instance. It carries a host's buffers through a rendition, and moves without a click
/// to each new one that another thread offers.
/// </summary>
internal sealed unsafe class Player(Rendition first)
{
    private const double FadeMilliseconds = 20;

    private readonly StreamFormat _format = first.Processor.Format;
    private readonly float[] _block = new float[Rendition.MostFrames * first.Processor.Format.Channels];
    private readonly float[] _other = new float[Rendition.MostFrames * first.Processor.Format.Channels];
    private volatile Rendition _playing = first;
    private volatile Rendition? _incoming;
    private Rendition? _offered;
    private Ramp _fade;
    private int _mutedFrames;

    /// <summary>A newcomer is heard once its delay has filled.</summary>
    private int _fillingFrames;

    public StreamFormat Format => _format;

    public Rendition Playing => _playing;

    /// <summary>Any thread. An earlier offer that has not been taken up is dropped.</summary>
    public void Offer(Rendition next) => Volatile.Write(ref _offered, next);

    /// <summary>
    /// Drops the sound that is still inside. Processors cannot be cleared, so it is muted as it leaves.
    /// </summary>
    public void Flush() => _mutedFrames = _playing.HasPlayed ? _playing.Processor.Latency : 0;

    /// <summary>
    /// Any output may be the same buffer as any input. A null input is silent; a null output is skipped.
    /// </summary>
    public void Process(float** inputs, float** outputs, int start, int frames)
    {
        TakeOffer();
        for (int end = start + frames; start < end; start += frames)
        {
            frames = Math.Min(Math.Min(end - start, Rendition.MostFrames), _fillingFrames > 0 ? _fillingFrames : end);
            Span<float> block = _block.AsSpan(0, frames * _format.Channels);
            Planes.Interleave(inputs, _format.Channels, start, block);
            Render(block, frames);
            if (_mutedFrames > 0)
            {
                block[..(Math.Min(frames, _mutedFrames) * _format.Channels)].Clear();
                _mutedFrames -= frames;
            }

            Planes.Deinterleave(block, outputs, _format.Channels, start);
        }
    }

    private void TakeOffer()
    {
        if (_incoming is not null || Volatile.Read(ref _offered) is null)
        {
            return;
        }

        Rendition next = Interlocked.Exchange(ref _offered, null)!;
        if (!_playing.HasPlayed)
        {
            _playing = next;
            return;
        }

        (_incoming, _fillingFrames, _fade) =
            (next, next.Processor.Latency, new Ramp(0, _format.FramesIn(FadeMilliseconds)));
        _fade.MoveTo(1);
    }

    private void Render(Span<float> block, int frames)
    {
        if (_incoming is not { } incoming)
        {
            _playing.Process(block);
            return;
        }

        Span<float> other = _other.AsSpan(0, block.Length);
        block.CopyTo(other);
        incoming.Process(other);
        _playing.Process(block);
        if (_fillingFrames > 0)
        {
            _fillingFrames -= frames;
            return;
        }

        Rendition.Crossfade(block, other, _format.Channels, ref _fade);
        if (!_fade.IsMoving)
        {
            (_playing, _incoming) = (incoming, null);
        }
    }
}

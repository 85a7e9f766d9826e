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

    public StreamFormat Format => _format;

    public Rendition Playing => _playing;

    /// <summary>Any thread. An earlier offer that has not been taken up is dropped.</summary>
    public void Offer(Rendition next) => Volatile.Write(ref _offered, next);

    /// <summary>Drops the sound that is still inside. Processors cannot be cleared, so it is muted as it leaves.</summary>
    public void Flush() => _mutedFrames = _playing.FramesPlayed == 0 ? 0 : _playing.Processor.Latency;

    /// <summary>Any output may be the same buffer as any input. A null input is silent; a null output is skipped.</summary>
    public void Process(float** inputs, float** outputs, int start, int frames)
    {
        TakeOffer();
        for (int end = start + frames; start < end; start += frames)
        {
            // A newcomer is heard once its delay has filled.
            long filling = _incoming is { } next ? next.Processor.Latency - next.FramesPlayed : 0;
            frames = (int)Math.Min(Math.Min(end - start, Rendition.MostFrames), filling > 0 ? filling : int.MaxValue);
            Span<float> block = _block.AsSpan(0, frames * _format.Channels);
            Interleave(inputs, start, block);
            Render(block, isFilling: filling > 0);
            int muted = Math.Min(frames, _mutedFrames);
            block[..(muted * _format.Channels)].Clear();
            _mutedFrames -= muted;
            Deinterleave(block, outputs, start);
        }
    }

    private void TakeOffer()
    {
        if (_incoming is not null || Volatile.Read(ref _offered) is null)
        {
            return;
        }

        Rendition next = Interlocked.Exchange(ref _offered, null)!;
        if (_playing.FramesPlayed == 0)
        {
            _playing = next;
            return;
        }

        (_incoming, _fade) = (next, new Ramp(0, _format.FramesIn(FadeMilliseconds)));
        _fade.MoveTo(1);
    }

    private void Render(Span<float> block, bool isFilling)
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
        if (!isFilling)
        {
            Rendition.Crossfade(block, other, _format.Channels, ref _fade);
        }

        if (!_fade.IsMoving)
        {
            (_playing, _incoming) = (incoming, null);
        }
    }

    private void Interleave(float** inputs, int start, Span<float> block)
    {
        int channels = _format.Channels;
        if (channels == 1 && inputs != null && *inputs != null)
        {
            new Span<float>(*inputs + start, block.Length).CopyTo(block);
            return;
        }

        block.Clear();
        for (int channel = 0; channel < channels && inputs != null; channel++)
        {
            float* input = inputs[channel];
            for (int i = channel, frame = start; i < block.Length && input != null; i += channels)
            {
                block[i] = input[frame++];
            }
        }
    }

    private void Deinterleave(Span<float> block, float** outputs, int start)
    {
        int channels = _format.Channels;
        if (channels == 1 && outputs != null && *outputs != null)
        {
            block.CopyTo(new Span<float>(*outputs + start, block.Length));
            return;
        }

        for (int channel = 0; channel < channels && outputs != null; channel++)
        {
            float* output = outputs[channel];
            for (int i = channel, frame = start; i < block.Length && output != null; i += channels)
            {
                output[frame++] = block[i];
            }
        }
    }
}

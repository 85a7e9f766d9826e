using PadRealtime.Engine;
using PadRealtime.Numerics;
using PadRealtime.Threading;

namespace PadRealtime.Hosting;

/// <summary>
/// Plays a prepared processor, with a bypass of the same delay. A setting that is not live needs a new processor:
/// prepare one on another thread, give it to <see cref="Replace"/>, and it is faded in without a click.
/// </summary>
public sealed class ProcessorHost
{
    /// <summary>The most frames that a processor, or the <see cref="Monitor"/>, is given at a time.</summary>
    public const int PieceFrames = 512;

    /// <summary>How long a fade to a new processor, or to the bypass, takes.</summary>
    public const double FadeMilliseconds = 20;

    private readonly float[] _other;
    private volatile Hosted _playing;
    private volatile bool _isBypassed;
    private Hosted? _offered, _incoming;
    private Ramp _fade;

    /// <summary>A newcomer is heard once its delay has filled.</summary>
    private int _fillingFrames;

    /// <summary>Starts with a processor that has been prepared.</summary>
    public ProcessorHost(Processor first)
    {
        (Format, _playing) = (first.Format, new Hosted(first));
        _other = new float[PieceFrames * Format.Channels];
    }

    /// <summary>The first processor's, and every later one's.</summary>
    public StreamFormat Format { get; }

    /// <summary>What is being heard, whose latency is the host's. Any thread may ask.</summary>
    public Processor Playing => _playing.Processor;

    /// <summary>Any thread may set it. The processor goes on running, so that it is ready to come back.</summary>
    public bool IsBypassed { get => _isBypassed; set => _isBypassed = value; }

    /// <summary>Sees each piece of output on the audio thread, after the input that is in time with it.</summary>
    public Action<ReadOnlySpan<float>, ReadOnlySpan<float>>? Monitor { get; init; }

    /// <summary>Not for the audio thread. An earlier replacement that has not begun to play is dropped.</summary>
    /// <exception cref="ArgumentException">It is not prepared for the <see cref="Format"/>.</exception>
    public void Replace(Processor next) => Volatile.Write(ref _offered, next.Format == Format
        ? new Hosted(next)
        : throw new ArgumentException("The processor must be prepared for the host's format.", nameof(next)));

    /// <summary>Audio thread. Forgets the sound so far, and goes straight to any replacement.</summary>
    public void Reset()
    {
        (_playing, _incoming, _fillingFrames) =
            (Interlocked.Exchange(ref _offered, null) ?? _incoming ?? _playing, null, 0);
        _playing.Reset();
    }

    /// <summary>Audio thread. Processes whole interleaved frames in place; with none, it takes up changes.</summary>
    public void Process(Span<float> samples)
    {
        TakeOffer();
        while (samples.Length >= Format.Channels)
        {
            int most = _fillingFrames > 0 ? Math.Min(_fillingFrames, PieceFrames) : PieceFrames;
            Span<float> piece = samples[..(Math.Min(samples.Length / Format.Channels, most) * Format.Channels)];
            Render(piece);
            samples = samples[piece.Length..];
        }
    }

    /// <summary>Mixes a moving share of <paramref name="other"/> into a piece. Shares of 0 and 1 are exact.</summary>
    private static void Crossfade(Span<float> piece, ReadOnlySpan<float> other, int channels, ref Ramp share)
    {
        int start = 0;
        for (; start < piece.Length && share.IsMoving; start += channels)
        {
            float amount = (float)share.Next();
            for (int i = start; i < start + channels; i++)
            {
                piece[i] = (piece[i] * (1 - amount)) + (other[i] * amount);
            }
        }

        if (share.Value == 1)
        {
            other[start..].CopyTo(piece[start..]);
        }
    }

    private void TakeOffer()
    {
        if (_incoming is not null || Volatile.Read(ref _offered) is null)
        {
            return;
        }

        Hosted next = Interlocked.Exchange(ref _offered, null)!;
        if (!_playing.HasPlayed)
        {
            _playing = next;
            return;
        }

        (_incoming, _fillingFrames) = (next, next.Processor.Latency);
        _fade = new Ramp(0, Format.FramesIn(FadeMilliseconds));
        _fade.MoveTo(1);
    }

    private void Render(Span<float> piece)
    {
        Span<float> other = _other.AsSpan(0, _incoming is null ? 0 : piece.Length);
        piece[..other.Length].CopyTo(other);
        _incoming?.Process(other, _isBypassed, needsDry: false);
        ReadOnlySpan<float> dry = _playing.Process(piece, _isBypassed, needsDry: Monitor is not null);
        bool isFading = _incoming is not null && _fillingFrames == 0;
        _fillingFrames = Math.Max(0, _fillingFrames - (piece.Length / Format.Channels));
        if (isFading)
        {
            Crossfade(piece, other, Format.Channels, ref _fade);
        }

        Monitor?.Invoke(dry, piece);
        if (isFading && !_fade.IsMoving)
        {
            (_playing, _incoming) = (_incoming!, null);
        }
    }

    /// <summary>A processor beside its own dry path.</summary>
    private sealed class Hosted(Processor processor)
    {
        private readonly SpscRing<float> _delayed = new((processor.Latency + PieceFrames) * processor.Format.Channels);
        private readonly float[] _dry = new float[PieceFrames * processor.Format.Channels];
        private Ramp _bypass;

        /// <summary>Samples of the delay that have yet to be filled.</summary>
        private int _empty = processor.Latency * processor.Format.Channels;

        public Processor Processor => processor;

        public bool HasPlayed { get; private set; }

        public void Reset()
        {
            processor.Reset();
            _delayed.Skip(_delayed.Count);
            (_empty, HasPlayed) = (processor.Latency * processor.Format.Channels, false);
        }

        /// <summary>Returns the input that is in time with the piece, if that was needed.</summary>
        public ReadOnlySpan<float> Process(Span<float> piece, bool isBypassed, bool needsDry)
        {
            int share = isBypassed ? 1 : 0, silent = Math.Min(_empty, piece.Length);
            _bypass = HasPlayed ? _bypass : new Ramp(share, processor.Format.FramesIn(FadeMilliseconds));
            _bypass.MoveTo(share);
            _delayed.TryWrite(piece);
            processor.Process(piece);
            (_empty, HasPlayed) = (_empty - silent, true);
            if (!needsDry && _bypass is { IsMoving: false, Value: 0 })
            {
                _delayed.Skip(piece.Length - silent);
                return [];
            }

            Span<float> dry = _dry.AsSpan(0, piece.Length);
            dry[..silent].Clear();
            _delayed.Read(dry[silent..]);
            Sanitiser.Silence(dry);
            Crossfade(piece, dry, processor.Format.Channels, ref _bypass);
            return dry;
        }
    }
}

using PadRealtime.Engine;
using PadRealtime.Envelopes;
using PadRealtime.IO.Running;

namespace PadRealtime.Host.Studio.Sound;

/// <summary>
/// Plays one <see cref="Rig"/> and fades to the next, so that a chain can be edited while the devices stay open. The
/// latency is the rig's, and changes with it, so the deck reports none.
/// </summary>
internal sealed class Deck(Rig first) : Processor("deck", "Plays a chain that can be replaced.")
{
    private volatile Rig _loaded = first;
    private volatile bool _isBypassed;

    // The audio thread's side.
    private Rig _playing = first;
    private Rig? _leaving;
    private float[] _leavingSound = [];
    private Ramp _leavingShare;
    private int _framesUntilFade;

    /// <summary>The newest rig, prepared for this deck's format. Any thread may set it.</summary>
    public Rig Rig { get => _loaded; set => _loaded = value; }

    public bool IsBypassed { get => _isBypassed; set => _isBypassed = value; }

    public ScopeFeed Feed { get; private set; } = null!;

    /// <summary>Has the deck's own code compiled, by playing one that is thrown away.</summary>
    public static void Compile()
    {
        var format = new StreamFormat(StreamFormat.MinSampleRate, 1);
        WarmUp.Prepare(new Deck(new Rig([new EnvelopeTracker()], format, isBypassed: true)), format);
    }

    private protected override int OnPrepare()
    {
        (Feed, _leavingSound) = (new ScopeFeed(Format), new float[Rig.PieceFrames * Format.Channels]);
        return 0;
    }

    private protected override void OnProcess(Span<float> samples)
    {
        while (!samples.IsEmpty)
        {
            if (_leaving is null && _loaded is var next && next != _playing)
            {
                // The new rig is silent until its delay has run out.
                (_leaving, _playing, _framesUntilFade) = (_playing, next, next.Latency);
                _leavingShare = new Ramp(1, Format.FramesIn(Rig.FadeMilliseconds));
            }

            int most = _framesUntilFade > 0 ? Math.Min(_framesUntilFade, Rig.PieceFrames) : Rig.PieceFrames;
            Span<float> piece = samples[..Math.Min(samples.Length, most * Format.Channels)];
            Rig heard = _framesUntilFade > 0 ? _leaving! : _playing;
            Play(piece);
            Feed.Write(heard.Dry, piece, heard.Tracker is null ? piece : heard.Tracked);
            samples = samples[piece.Length..];
        }
    }

    private void Play(Span<float> piece)
    {
        if (_leaving is null)
        {
            _playing.Process(piece, _isBypassed);
            return;
        }

        Span<float> old = _leavingSound.AsSpan(0, piece.Length);
        piece.CopyTo(old);
        _leaving.Process(old, _isBypassed);
        _playing.Process(piece, _isBypassed);
        _leavingShare.MoveTo(_framesUntilFade > 0 ? 1 : 0);
        Rig.Fade(piece, old, ref _leavingShare, Format.Channels);
        _framesUntilFade = Math.Max(0, _framesUntilFade - (piece.Length / Format.Channels));
        _leaving = _leavingShare.Value == 0 ? null : _leaving;
    }
}

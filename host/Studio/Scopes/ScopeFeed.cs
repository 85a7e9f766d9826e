using PadRealtime.Engine;
using PadRealtime.Envelopes;
using PadRealtime.Threading;

namespace PadRealtime.Host.Studio.Scopes;

/// <summary>
/// Carries the input, the output and the tracked sound from the audio thread to the scopes. What finds no room is not
/// shown, and the audio thread never learns whether a page is open.
/// </summary>
internal sealed class ScopeFeed(StreamFormat format)
{
    private readonly SpscRing<float> _before = Second(format), _after = Second(format), _tracked = Second(format);

    public StreamFormat Format => format;

    /// <summary>The stage whose settings the envelope views follow.</summary>
    public EnvelopeTracker? Tracker { get; set; }

    /// <summary>Takes as many samples of each as there are in <paramref name="after"/>.</summary>
    public void Write(ReadOnlySpan<float> before, ReadOnlySpan<float> after, ReadOnlySpan<float> tracked)
    {
        // This ring is written last and read last, so it speaks for all three on both sides.
        if (_tracked.Capacity - _tracked.Count >= after.Length)
        {
            _before.TryWrite(before[..after.Length]);
            _after.TryWrite(after);
            _tracked.TryWrite(tracked[..after.Length]);
        }
    }

    /// <summary>Fills three spans of one length, if that much is waiting.</summary>
    public bool TryRead(Span<float> before, Span<float> after, Span<float> tracked) =>
        _tracked.Count >= tracked.Length && _before.Read(before) + _after.Read(after) + _tracked.Read(tracked) > 0;

    private static SpscRing<float> Second(StreamFormat format) => new(format.SampleRate * format.Channels);
}

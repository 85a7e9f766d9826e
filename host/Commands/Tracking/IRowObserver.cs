using PadRealtime.Envelopes;

namespace PadRealtime.Host.Commands.Tracking;

/// <summary>Sees what a tracker finds, off the audio thread. It must not block, since others are waiting.</summary>
internal interface IRowObserver
{
    void Observe(ReadOnlySpan<EnvelopePoint> row)
    {
    }

    void Observe(Onset onset)
    {
    }
}

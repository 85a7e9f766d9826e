using PadRealtime.Envelopes;
using PadRealtime.IO;
using PadRealtime.IO.Files;
using PadRealtime.IO.Running;

namespace PadRealtime.Host.Commands.Tracking;

/// <summary>Writes a tracker's carriers. They have unit RMS, so only a float file holds them unclipped.</summary>
internal sealed class CarrierTap : ITap
{
    private const int PieceFrames = 1024;

    private readonly EnvelopeTracker _tracker;
    private readonly IAudioSink _wav;
    private readonly float[] _piece;
    private readonly int _width;

    public CarrierTap(EnvelopeTracker tracker, OutputFile file)
    {
        (_tracker, _width) = (tracker, tracker.Format.Channels * (int)tracker.Bands.Value);
        _piece = new float[PieceFrames * _width];
        _wav = AudioOutput.Floats(file, tracker.Format with { Channels = _width });
    }

    public long DroppedFrames => _tracker.DroppedCarrierFrames;

    public void Drain()
    {
        while (_tracker.ReadCarriers(_piece) is > 0 and int frames)
        {
            _wav.Write(_piece.AsSpan(0, frames * _width));
        }
    }

    public void Complete() => _wav.Complete();

    public void Dispose() => _wav.Dispose();
}

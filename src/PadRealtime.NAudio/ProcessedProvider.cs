using NAudio.Wave;
using PadRealtime.Engine;

namespace PadRealtime.NAudio;

/// <summary>Pulls a source through a prepared processor. Either side may read any number of samples.</summary>
internal sealed class ProcessedProvider(ISampleProvider source, Processor processor) : ISampleProvider
{
    private const int PieceFrames = 1024;

    private readonly int _channels = processor.Format.Channels;
    private readonly float[] _piece = new float[PieceFrames * processor.Format.Channels];

    // Samples of the latency still to be dropped from the start, and still to be drained at the end.
    private int _early = processor.Latency * processor.Format.Channels;
    private int _inside = processor.Latency * processor.Format.Channels;
    private Memory<float> _ready;
    private bool _hasSourceEnded;

    public WaveFormat WaveFormat => source.WaveFormat;

    public int Read(Span<float> buffer)
    {
        int done = 0;
        while (done < buffer.Length && (!_ready.IsEmpty || TryFill(buffer.Length - done)))
        {
            int count = Math.Min(_ready.Length, buffer.Length - done);
            _ready.Span[..count].CopyTo(buffer[done..]);
            _ready = _ready[count..];
            done += count;
        }

        return done;
    }

    /// <summary>Takes no more of the source than is wanted, so that a live one is not delayed.</summary>
    private bool TryFill(int wanted)
    {
        int frames = (int)Math.Min(PieceFrames, ((long)wanted + _early + _channels - 1) / _channels), count = 0;
        Span<float> piece = _piece.AsSpan(0, frames * _channels);
        while (!_hasSourceEnded && (count == 0 || count % _channels != 0))
        {
            int read = source.Read(piece[count..]);
            (count, _hasSourceEnded) = (count + read, read == 0);
        }

        count -= count % _channels;
        if (count > 0)
        {
            processor.Process(piece[..count]);
        }
        else
        {
            count = Math.Min(piece.Length, _inside);
            processor.Drain(piece[..count]);
            _inside -= count;
        }

        int dropped = Math.Min(_early, count);
        _early -= dropped;
        _ready = _piece.AsMemory(dropped..count);
        return count > 0;
    }
}

using PadRealtime.Hosting;

namespace PadRealtime.Plugins.Adapter;

/// <summary>The side chain of the piece being rendered. During a fade, two processors each read all of it.</summary>
internal sealed class KeyPiece(int channels)
{
    private readonly float[] _samples = new float[ProcessorHost.PieceFrames * channels];
    private long _serial;

    /// <summary>The room for the next piece.</summary>
    public Span<float> Next(int length)
    {
        _serial++;
        return _samples.AsSpan(0, length);
    }

    /// <summary>A reader with a place of its own.</summary>
    public Action<Span<float>> NewReader()
    {
        (long serial, int place) = (-1, 0);
        return samples =>
        {
            (serial, place) = (_serial, serial == _serial ? place : 0);
            _samples.AsSpan(place, samples.Length).CopyTo(samples);
            place += samples.Length;
        };
    }
}

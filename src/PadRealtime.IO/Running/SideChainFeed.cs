using PadRealtime.Engine;
using PadRealtime.IO.Devices;
using PadRealtime.Threading;

namespace PadRealtime.IO.Running;

/// <summary>
/// Keeps a side chain supplied from a source, at the run's rate and channels, with silence after its end. It is a tap,
/// so that the reading is done off the audio thread, and it owns the source.
/// </summary>
public sealed class SideChainFeed : ITap
{
    private const int AheadFrames = 1 << 17, PieceFrames = 4096;

    private readonly IAudioSource _source;
    private readonly FormatConverter _converter;
    private readonly SpscRing<float> _ring;
    private readonly float[] _read, _converted;
    private Memory<float> _unused;
    private bool _hasEnded;
    private long _missed, _owed;

    /// <summary>Connects to the side chain of a processor that has been prepared for a format.</summary>
    public SideChainFeed(IAudioSource source, SideChain target, StreamFormat format)
    {
        (_source, _converter) = (source, new FormatConverter(source.Format, format));
        _read = new float[PieceFrames * source.Format.Channels];
        _converted = new float[PieceFrames * format.Channels];
        _ring = new SpscRing<float>(AheadFrames * format.Channels);
        _owed = (_converter.Resampler?.Delay ?? 0) * format.Channels;
        Drain();
        target.Read = Read;
    }

    /// <inheritdoc/>
    public long DroppedFrames => Volatile.Read(ref _missed) / _converter.To.Channels;

    /// <inheritdoc/>
    public void Drain()
    {
        while (_ring.Capacity - _ring.Count >= _converted.Length)
        {
            if (_unused.IsEmpty)
            {
                int frames = _hasEnded ? 0 : _source.Read(_read);
                _hasEnded = frames == 0;
                _read.AsSpan(frames * _source.Format.Channels).Clear();
                _unused = _hasEnded ? _read : _read.AsMemory(0, frames * _source.Format.Channels);
            }

            (int used, int made) = _converter.Convert(_unused.Span, _converted);
            _unused = _unused[used..];
            _ring.TryWrite(_converted.AsSpan(0, made));
        }
    }

    /// <inheritdoc/>
    public void Dispose() => _source.Dispose();

    /// <summary>What comes too late is skipped, so that the two sounds stay in step.</summary>
    private void Read(Span<float> samples)
    {
        int skipped = (int)Math.Min(_owed, _ring.Count);
        _ring.Skip(skipped);
        Span<float> missing = samples[(_owed > skipped ? 0 : _ring.Read(samples))..];
        missing.Clear();
        _owed += missing.Length - skipped;
        Volatile.Write(ref _missed, _missed + missing.Length);
    }
}

namespace PadRealtime.IO.Files;

/// <summary>
/// Restores the peaks that the codec clips, since it gives only 16-bit samples. A second codec decodes the same frames
/// with their gains turned down, and runs only around frames that need it.
/// </summary>
internal sealed class Mp3Peaks
{
    /// <summary>A step of the global gain is a quarter of a doubling.</summary>
    private const int Steps = 12, Factor = 1 << (Steps / 4);

    /// <summary>Enough to refill the bit reservoir and the filter bank.</summary>
    private const int History = 12, MostFrameBytes = 1441;

    private const float Clipped = 32_767f / 32_768;

    private readonly byte[] _frames = new byte[History * MostFrameBytes];
    private readonly float[] _quiet = new float[MpegCodec.MaxSamples];
    private MpegCodec? _codec;
    private long _seen, _decoded;

    /// <summary>Takes every frame of layer III, with the samples that it gave.</summary>
    public void Restore(ReadOnlySpan<byte> frame, Span<float> samples)
    {
        frame.CopyTo(Slot(_seen++));
        if (!HasClipped(samples))
        {
            return;
        }

        bool isDecoded = false;
        for (_decoded = Math.Max(_decoded, _seen - History); _decoded < _seen; _decoded++)
        {
            MpegHeader header = MpegHeader.At(Slot(_decoded));
            Span<byte> own = Slot(_decoded)[..header.FrameBytes];
            TurnDown(header, own);
            isDecoded =
                (_codec ??= new()).TryDecode(own, _quiet.AsSpan(0, header.SampleCount * header.Format.Channels));
        }

        for (int i = 0; isDecoded && i < samples.Length; i++)
        {
            samples[i] =
                Math.Abs(samples[i]) >= Clipped && Math.Abs(Factor * _quiet[i]) > 1 ? Factor * _quiet[i] : samples[i];
        }
    }

    private static bool HasClipped(ReadOnlySpan<float> samples) => samples.Contains(Clipped) || samples.Contains(-1);

    private static void TurnDown(MpegHeader header, Span<byte> frame)
    {
        foreach (int bit in header.GainBits.Where(bit => (bit / 8) + 1 < header.FrameBytes))
        {
            int shift = 8 - (bit % 8), word = (frame[bit / 8] << 8) | frame[(bit / 8) + 1];
            word -= Math.Min(Steps, (word >> shift) & 0xFF) << shift;
            (frame[bit / 8], frame[(bit / 8) + 1]) = ((byte)(word >> 8), (byte)word);
        }
    }

    private Span<byte> Slot(long frame) => _frames.AsSpan((int)(frame % History) * MostFrameBytes, MostFrameBytes);
}

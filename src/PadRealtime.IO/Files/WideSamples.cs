using System.Buffers.Binary;

namespace PadRealtime.IO.Files;

/// <summary>
/// Carries 32-bit integer and 64-bit float samples past the single-precision pipeline, from a decoder to a
/// <see cref="WavWriter"/> of the same encoding. A sample that arrives unchanged is written with all of its bits.
/// </summary>
internal sealed class WideSamples(SampleLayout layout)
{
    private readonly Queue<long> _waiting = [];
    private bool _isClaimed;

    public SampleEncoding Encoding => layout.Encoding;

    /// <summary>Promises, before the source's first read, to restore every sample in order.</summary>
    public WideSamples Claim()
    {
        _isClaimed = true;
        return this;
    }

    /// <summary>Unclaimed, it keeps only the frames that are decoded while a source opens.</summary>
    public void Keep(ReadOnlySpan<byte> stored)
    {
        lock (_waiting)
        {
            if (_isClaimed || _waiting.Count == 0)
            {
                for (int i = 0; i < stored.Length; i += layout.Bytes)
                {
                    _waiting.Enqueue(Read(stored[i..]));
                }
            }
        }
    }

    /// <summary>Overwrites the packed form of each sample that is still what was decoded.</summary>
    public void Restore(ReadOnlySpan<float> samples, Span<byte> packed)
    {
        lock (_waiting)
        {
            for (int i = 0; i < samples.Length && _waiting.TryDequeue(out long bits); i++)
            {
                if (Encoding == SampleEncoding.Pcm32 && samples[i] == (int)bits * (1f / (1L << 31)))
                {
                    BinaryPrimitives.WriteInt32LittleEndian(packed[(i * sizeof(int))..], (int)bits);
                }
                else if (Encoding == SampleEncoding.Float64
                    && samples[i] == (float)BitConverter.Int64BitsToDouble(bits))
                {
                    BinaryPrimitives.WriteInt64LittleEndian(packed[(i * sizeof(long))..], bits);
                }
            }
        }
    }

    private long Read(ReadOnlySpan<byte> sample) => (Encoding, layout.BigEndian) switch
    {
        (SampleEncoding.Pcm32, true) => BinaryPrimitives.ReadInt32BigEndian(sample),
        (SampleEncoding.Pcm32, false) => BinaryPrimitives.ReadInt32LittleEndian(sample),
        (_, true) => BinaryPrimitives.ReadInt64BigEndian(sample),
        (_, false) => BinaryPrimitives.ReadInt64LittleEndian(sample),
    };
}

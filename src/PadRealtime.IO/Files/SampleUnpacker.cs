using System.Buffers.Binary;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace PadRealtime.IO.Files;

/// <summary>Converts stored samples to floats with a full scale of 1.</summary>
internal sealed class SampleUnpacker(SampleLayout layout)
{
    private const int Lanes = 4;
    private const int VectorBytes = 16;

    private readonly Vector128<byte> _spread = Spread(layout);

    /// <summary>Fills <paramref name="samples"/> from the start of <paramref name="bytes"/>.</summary>
    public void Unpack(ReadOnlySpan<byte> bytes, Span<float> samples)
    {
        switch (layout.Encoding)
        {
            case SampleEncoding.Float64:
                UnpackDoubles(bytes, samples);
                break;
            case SampleEncoding.MuLaw or SampleEncoding.ALaw:
                Expand(bytes, samples);
                break;
            case SampleEncoding.Pcm16 when layout is { BigEndian: false, Unsigned: false, IsRightAligned: false }:
                int done = UnpackShorts(bytes, samples);
                UnpackWords(bytes[(done * sizeof(short))..], samples[done..]);
                break;
            default:
                UnpackWords(bytes, samples);
                break;
        }
    }

    /// <summary>
    /// The shuffle that moves each of four samples to the top of a 32-bit lane. After it, every integer width and
    /// byte order is the same number.
    /// </summary>
    private static Vector128<byte> Spread(SampleLayout layout)
    {
        Span<byte> sources = stackalloc byte[VectorBytes];
        for (int i = 0; i < VectorBytes; i++)
        {
            int fromTop = 3 - (i % 4);
            int within = layout.BigEndian ? fromTop : layout.Bytes - 1 - fromTop;
            sources[i] = fromTop < layout.Bytes ? (byte)((i / 4 * layout.Bytes) + within) : byte.MaxValue;
        }

        return Vector128.Create<byte>(sources);
    }

    /// <summary>The commonest encoding needs no shuffle, so it can have the widest vectors.</summary>
    /// <returns>How many samples filled whole vectors.</returns>
    private static int UnpackShorts(ReadOnlySpan<byte> bytes, Span<float> samples)
    {
        Span<Floats> vectors = Numerics.Lanes.Vectors(samples);
        ReadOnlySpan<Vector<short>> shorts = MemoryMarshal.Cast<byte, Vector<short>>(bytes)[..(vectors.Length / 2)];
        for (int i = 0; i < shorts.Length; i++)
        {
            Vector.Widen(shorts[i], out Mask first, out Mask second);
            vectors[2 * i] = Vector.ConvertToSingle(first) * (1f / 32768);
            vectors[(2 * i) + 1] = Vector.ConvertToSingle(second) * (1f / 32768);
        }

        return shorts.Length * Vector<short>.Count;
    }

    private void UnpackWords(ReadOnlySpan<byte> bytes, Span<float> samples)
    {
        int stride = Lanes * layout.Bytes;
        Vector128<byte> spread = _spread;
        Vector128<int> offset = Vector128.Create(layout.Unsigned ? int.MinValue : 0);
        bool isFloat = layout.Encoding == SampleEncoding.Float32;
        int shift = layout.IsRightAligned ? 32 - layout.ValidBits : 0;
        while (samples.Length >= Lanes && bytes.Length >= VectorBytes)
        {
            Vector128<int> words = (Vector128.Shuffle(Vector128.Create(bytes), spread).AsInt32() ^ offset) << shift;
            (isFloat ? words.AsSingle() : Vector128.ConvertToSingle(words) * (1f / (1L << 31))).CopyTo(samples);
            bytes = bytes[stride..];
            samples = samples[Lanes..];
        }

        if (!samples.IsEmpty)
        {
            UnpackTail(bytes, samples);
        }
    }

    /// <summary>The last few samples take the same path, through copies that have room for whole vectors.</summary>
    private void UnpackTail(ReadOnlySpan<byte> bytes, Span<float> samples)
    {
        Span<byte> paddedBytes = stackalloc byte[2 * VectorBytes];
        Span<float> paddedSamples = stackalloc float[(samples.Length + Lanes - 1) / Lanes * Lanes];
        bytes[..(samples.Length * layout.Bytes)].CopyTo(paddedBytes);
        UnpackWords(paddedBytes, paddedSamples);
        paddedSamples[..samples.Length].CopyTo(samples);
    }

    private void UnpackDoubles(ReadOnlySpan<byte> bytes, Span<float> samples)
    {
        for (int i = 0; i < samples.Length; i++)
        {
            ReadOnlySpan<byte> sample = bytes[(i * sizeof(double))..];
            samples[i] = (float)(layout.BigEndian
                ? BinaryPrimitives.ReadDoubleBigEndian(sample)
                : BinaryPrimitives.ReadDoubleLittleEndian(sample));
        }
    }

    private void Expand(ReadOnlySpan<byte> codes, Span<float> samples)
    {
        bool isMuLaw = layout.Encoding == SampleEncoding.MuLaw;
        for (int i = 0; i < samples.Length; i++)
        {
            samples[i] = (isMuLaw ? G711.FromMuLaw(codes[i]) : G711.FromALaw(codes[i])) / 32768f;
        }
    }
}

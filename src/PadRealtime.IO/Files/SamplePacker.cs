using System.Buffers.Binary;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace PadRealtime.IO.Files;

/// <summary>
/// Converts floats to WAV samples. Integers are rounded to nearest and clamped, on the scale that
/// <see cref="SampleUnpacker"/> reads them at. Floats keep their headroom. Nothing written is NaN or infinite.
/// </summary>
internal sealed class SamplePacker(SampleEncoding encoding)
{
    /// <summary>How far past the last sample <see cref="Pack"/> may scribble: it stores whole vectors.</summary>
    public const int Slack = 16;

    private const int Lanes = 4;

    private readonly int _width = SampleLayout.InWav(encoding).Bytes;

    /// <summary>How many samples were beyond what the encoding holds.</summary>
    public long ClippedSamples { get; private set; }

    public void Pack(ReadOnlySpan<float> samples, Span<byte> bytes)
    {
        switch (encoding)
        {
            case SampleEncoding.Float32 or SampleEncoding.Float64:
                PackFloats(samples, bytes);
                break;
            case SampleEncoding.MuLaw or SampleEncoding.ALaw:
                Compress(samples, bytes);
                break;
            case SampleEncoding.Pcm16:
                int done = PackShorts(samples, bytes);
                PackIntegers(samples[done..], bytes[(done * _width)..]);
                break;
            default:
                PackIntegers(samples, bytes);
                break;
        }
    }

    /// <summary>The commonest encoding needs no shuffle, so it can have the widest vectors.</summary>
    /// <returns>How many samples filled whole vectors.</returns>
    private int PackShorts(ReadOnlySpan<float> samples, Span<byte> bytes)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static Mask Round(Floats x) => Vector.ConvertToInt32Native(
            Vector.Round(Numerics.Lanes.Clamp((x & Vector.Equals<float>(x, x)) * 32768, -32768, 32767)));

        ReadOnlySpan<Floats> vectors = Numerics.Lanes.Vectors(samples);
        Span<Vector<short>> shorts = MemoryMarshal.Cast<byte, Vector<short>>(bytes)[..(vectors.Length / 2)];
        Mask clipped = default;
        for (int i = 0; i < shorts.Length; i++)
        {
            (Floats first, Floats second) = (vectors[2 * i], vectors[(2 * i) + 1]);
            clipped -= Vector.GreaterThan(Vector.Abs(first), Floats.One)
                + Vector.GreaterThan(Vector.Abs(second), Floats.One);
            shorts[i] = Vector.Narrow(Round(first), Round(second));
        }

        ClippedSamples += Vector.Sum(clipped);
        return shorts.Length * Vector<short>.Count;
    }

    private void PackIntegers(ReadOnlySpan<float> samples, Span<byte> bytes)
    {
        Span<byte> sources = stackalloc byte[Vector128<byte>.Count];
        for (int i = 0; i < Lanes * _width; i++)
        {
            sources[i] = (byte)((i / _width * sizeof(int)) + (i % _width));
        }

        Vector128<byte> gather = Vector128.Create<byte>(sources);
        long fullScale = 1L << ((8 * _width) - 1);
        Vector128<float> scale = Vector128.Create((float)fullScale);
        Vector128<int> lowest = Vector128.Create((int)-fullScale);
        Vector128<int> highest = Vector128.Create((int)(fullScale - 1));
        Vector128<int> offset = Vector128.Create(encoding == SampleEncoding.Pcm8 ? 128 : 0);
        int clipped = 0;
        for (int i = 0; i < samples.Length; i += Lanes)
        {
            Vector128<float> x = samples.Length - i >= Lanes ? Vector128.Create(samples[i..]) : Padded(samples[i..]);
            Vector128<float> over = Vector128.GreaterThan(Vector128.Abs(x), Vector128<float>.One);
            clipped += BitOperations.PopCount(over.ExtractMostSignificantBits());

            // The conversion saturates, and takes NaN to 0.
            Vector128<int> words = Vector128.ConvertToInt32(Vector128.Round(x * scale));
            words = Vector128.Clamp(words, lowest, highest) + offset;
            Vector128.Shuffle(words.AsByte(), gather).CopyTo(bytes[(i * _width)..]);
        }

        ClippedSamples += clipped;
    }

    private static Vector128<float> Padded(ReadOnlySpan<float> tail) =>
        Vector128.Create(tail[0], tail.Length > 1 ? tail[1] : 0, tail.Length > 2 ? tail[2] : 0, 0);

    private void PackFloats(ReadOnlySpan<float> samples, Span<byte> bytes)
    {
        for (int i = 0; i < samples.Length; i++)
        {
            float sample = float.IsFinite(samples[i]) ? samples[i] : Clamp(samples[i]);
            if (encoding == SampleEncoding.Float32)
            {
                BinaryPrimitives.WriteSingleLittleEndian(bytes[(i * sizeof(float))..], sample);
            }
            else
            {
                BinaryPrimitives.WriteDoubleLittleEndian(bytes[(i * sizeof(double))..], sample);
            }
        }
    }

    private void Compress(ReadOnlySpan<float> samples, Span<byte> codes)
    {
        for (int i = 0; i < samples.Length; i++)
        {
            int sample = (int)MathF.Round(Clamp(samples[i]) * 32768);
            codes[i] = encoding == SampleEncoding.MuLaw ? G711.ToMuLaw(sample) : G711.ToALaw(sample);
        }
    }

    private float Clamp(float sample)
    {
        ClippedSamples += Math.Abs(sample) > 1 ? 1 : 0;
        return float.IsNaN(sample) ? 0 : Math.Clamp(sample, -1, 1);
    }
}

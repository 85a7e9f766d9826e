using PadRealtime.Engine;
using static PadRealtime.IO.Files.Flac.FlacFormat;

namespace PadRealtime.IO.Files.Flac;

/// <summary>Decodes one frame at a time (RFC 9639, section 9).</summary>
internal sealed class FlacFrame(StreamFormat format, int depth, int usualLength)
{
    private long[] _samples = [];

    public enum Outcome
    {
        Whole,
        Incomplete,
        Bad,
        OtherFormat,
    }

    /// <summary>The place of its first sample in the stream.</summary>
    public long Start { get; private set; }

    public int Length { get; private set; }

    public int Bytes { get; private set; }

    public Span<long> Channel(int channel) => _samples.AsSpan(channel * Length, Length);

    public Outcome Decode(ReadOnlySpan<byte> bytes)
    {
        var reader = new BitReader(bytes);
        Outcome outcome = ReadHeader(ref reader, bytes, out int layout);
        _samples = _samples.Length >= Length * format.Channels ? _samples : new long[Length * format.Channels];
        for (int channel = 0; channel < format.Channels && outcome == Outcome.Whole; channel++)
        {
            bool isSide = layout >= LeftAndSide && channel == (layout == SideAndRight ? 0 : 1);
            outcome = ReadSubframe(ref reader, Channel(channel), depth + (isSide ? 1 : 0)) ? outcome : Outcome.Bad;
        }

        if (outcome == Outcome.Whole)
        {
            reader.SkipToByte();
            reader.Read(16);
        }

        Bytes = reader.Bytes;
        if (reader.HasOverrun || outcome != Outcome.Whole || Crc16(bytes[..Bytes]) != 0)
        {
            return reader.HasOverrun ? Outcome.Incomplete : outcome == Outcome.Whole ? Outcome.Bad : outcome;
        }

        if (layout >= LeftAndSide)
        {
            Separate(Channel(0), Channel(1), layout);
        }

        return Outcome.Whole;
    }

    private static bool ReadSubframe(ref BitReader reader, Span<long> samples, int bits)
    {
        int type = (int)reader.Read(7);
        long wasted = reader.Read(1) == 1 ? reader.ReadUnary() + 1 : 0;
        int order = type switch
        {
            0 => 1,
            1 => samples.Length,
            >= 8 and <= 12 => type - 8,
            >= 32 and < 64 => type - 31,
            _ => -1,
        };
        if (order < 0 || order > samples.Length || wasted >= bits)
        {
            return false;
        }

        foreach (ref long sample in samples[..order])
        {
            sample = reader.ReadSigned(bits - (int)wasted);
        }

        if (type == 0)
        {
            samples.Fill(samples[0]);
        }
        else if (type > 1 && !ReadPredicted(ref reader, samples, order, isFixed: type < 32))
        {
            return false;
        }

        for (int i = 0; wasted > 0 && i < samples.Length; i++)
        {
            samples[i] <<= (int)wasted;
        }

        return true;
    }

    private static bool ReadPredicted(ref BitReader reader, Span<long> samples, int order, bool isFixed)
    {
        Span<long> coefficients = stackalloc long[order];
        (int precision, int shift) = isFixed ? (0, 0) : ((int)reader.Read(4) + 1, (int)reader.ReadSigned(5));
        for (int i = 0; i < order; i++)
        {
            coefficients[i] = isFixed ? Fixed(order)[i] : reader.ReadSigned(precision);
        }

        int parameterBits = 4 + (int)reader.Read(2), partitions = 1 << (int)reader.Read(4);
        int each = samples.Length / partitions;
        if (parameterBits > 5 || shift < 0 || each < order || each * partitions != samples.Length)
        {
            return false;
        }

        for (int end = each, i = order; end <= samples.Length && !reader.HasOverrun; end += each)
        {
            int rice = (int)reader.Read(parameterBits);
            int rawBits = rice == (1 << parameterBits) - 1 ? (int)reader.Read(5) : -1;
            for (; i < end; i++)
            {
                long folded = rawBits < 0 ? (reader.ReadUnary() << rice) | reader.Read(rice) : 0;
                long residual = rawBits < 0 ? (folded >> 1) ^ -(folded & 1) : reader.ReadSigned(rawBits);
                samples[i] = residual + Predict(samples[..i], coefficients, shift);
            }
        }

        return true;
    }

    private static void Separate(Span<long> first, Span<long> second, int layout)
    {
        for (int i = 0; i < first.Length; i++)
        {
            (long a, long b) = (first[i], second[i]);
            long sum = (a << 1) | (b & 1);
            (first[i], second[i]) = layout == LeftAndSide ? (a, a - b)
                : layout == SideAndRight ? (a + b, b)
                : ((sum + b) >> 1, (sum - b) >> 1);
        }
    }

    /// <summary>A number of up to 36 bits, coded as UTF-8 would code it.</summary>
    private static long ReadNumber(ref BitReader reader)
    {
        long number = reader.Read(8);
        int ones = BitOperations.LeadingZeroCount(~((uint)number << 24));
        number &= 0x7F >> ones;
        for (int i = 1; i < ones; i++)
        {
            number = (number << 6) | (reader.Read(8) & 0x3F);
        }

        return number;
    }

    private Outcome ReadHeader(ref BitReader reader, ReadOnlySpan<byte> bytes, out int layout)
    {
        (bool isFrame, bool countsSamples) = (reader.Read(15) == 0x7FFC, reader.Read(1) == 1);
        (int lengthCode, int rateCode) = ((int)reader.Read(4), (int)reader.Read(4));
        (layout, int bits) = ((int)reader.Read(4), Depths[(int)reader.Read(4) >> 1]);
        Start = ReadNumber(ref reader) * (countsSamples ? 1 : usualLength);
        Length = lengthCode switch
        {
            0 => 0,
            1 => 192,
            <= 5 => 144 << lengthCode,
            <= 7 => 1 + (int)reader.Read(8 * (lengthCode - 5)),
            _ => 1 << lengthCode,
        };
        long rate = rateCode switch
        {
            12 => 1000 * reader.Read(8),
            13 => reader.Read(16),
            14 => 10 * reader.Read(16),
            15 => -1,
            _ => Rates[rateCode],
        };
        reader.Read(8);
        if (!isFrame || reader.HasOverrun || Length == 0 || layout > MidAndSide || Crc8(bytes[..reader.Bytes]) != 0)
        {
            return Outcome.Bad;
        }

        bool isSame = (layout < LeftAndSide ? layout + 1 : 2) == format.Channels
            && (rate == 0 || rate == format.SampleRate) && (bits == 0 || bits == depth);
        return isSame ? Outcome.Whole : Outcome.OtherFormat;
    }
}

using PadRealtime.Numerics;

namespace PadRealtime.IO.Files.Flac;

/// <summary>Codes one channel of a frame by linear prediction and Rice codes (RFC 9639, 9.2).</summary>
internal sealed class SubframeEncoder(int mostSamples)
{
    private const int Order = 8, Precision = 12, MostPartitionBits = 5;

    private readonly Levinson _levinson = new(Order + 1);
    private readonly double[] _tapered = new double[mostSamples];
    private readonly long[] _folded = new long[mostSamples], _coefficients = new long[Order];

    /// <summary>The sum of the second differences' sizes, which says roughly how well a channel will code.</summary>
    public static long Roughness(ReadOnlySpan<long> samples)
    {
        long sum = 0;
        for (int i = 2; i < samples.Length; i++)
        {
            sum += Math.Abs(samples[i] - (2 * samples[i - 1]) + samples[i - 2]);
        }

        return sum;
    }

    /// <summary>This overwrites the samples.</summary>
    public void Write(BitWriter writer, Span<long> samples, int bits)
    {
        if (!samples.ContainsAnyExcept(samples[0]))
        {
            writer.Write(0, 8);
            writer.Write(samples[0], bits);
            return;
        }

        int wasted = DropWastedBits(samples), shift = samples.Length > 4 * Order ? Fit(samples) : -1;
        bits -= wasted;
        (int partitionBits, long cost) = shift < 0 ? (0, long.MaxValue) : Partition(samples.Length);
        bool isVerbatim = cost >= (long)(samples.Length - (2 * Order)) * bits;
        writer.Write(isVerbatim ? 1 : 31 + Order, 7);
        writer.Write(wasted > 0 ? 1 : 0, wasted > 0 ? 1 : 0);
        writer.Write(wasted > 0 ? 1 : 0, Math.Max(wasted, 1));
        foreach (long sample in isVerbatim ? samples : samples[..Order])
        {
            writer.Write(sample, bits);
        }

        if (!isVerbatim)
        {
            writer.Write(Precision - 1, 4);
            writer.Write(shift, 5);
            Array.ForEach(_coefficients, coefficient => writer.Write(coefficient, Precision));
            WriteResidual(writer, samples.Length, partitionBits, parameterBits: bits > 17 ? 5 : 4);
        }
    }

    private static int DropWastedBits(Span<long> samples)
    {
        long any = 0;
        foreach (long sample in samples)
        {
            any |= sample;
        }

        int wasted = BitOperations.TrailingZeroCount(any);
        for (int i = 0; wasted > 0 && i < samples.Length; i++)
        {
            samples[i] >>= wasted;
        }

        return wasted;
    }

    private static long Sum(ReadOnlySpan<long> values)
    {
        long sum = 0;
        foreach (long value in values)
        {
            sum += value;
        }

        return sum;
    }

    private static int RiceParameter(long sum, int count) => BitOperations.Log2((ulong)(sum / Math.Max(count, 1)));

    /// <summary>Finds the coefficients and the residual. Returns their shift, or -1 if they will not serve.</summary>
    private int Fit(ReadOnlySpan<long> samples)
    {
        Span<double> tapered = _tapered.AsSpan(0, samples.Length), correlation = stackalloc double[Order + 1];
        for (int i = 0; i < samples.Length; i++)
        {
            double place = ((2 * i) + 1.0 - samples.Length) / samples.Length, square = place * place;
            tapered[i] = samples[i] * (1 - (square * square)) * (1 - (square * square));
        }

        for (int lag = 0; lag <= Order; lag++)
        {
            correlation[lag] = Spans.Dot(tapered[lag..], tapered) * (lag == 0 ? 1 + 1e-12 : 1);
        }

        ReadOnlySpan<double> filter = _levinson.Whiten(correlation)[1..];
        double largest = 0.5, carried = 0;
        foreach (double value in filter)
        {
            largest = Math.Max(largest, Math.Abs(value));
        }

        int shift = Precision - 2 - Math.ILogB(largest), most = (1 << (Precision - 1)) - 1;
        for (int i = 0; i < Order; i++)
        {
            carried -= Math.ScaleB(filter[i], shift);
            carried -= _coefficients[i] = Math.Clamp((long)Math.Round(carried), -most, most);
        }

        long any = 0;
        for (int i = Order; i < samples.Length && shift >= 0; i++)
        {
            long residual = samples[i] - FlacFormat.Predict(samples[..i], _coefficients, shift);
            any |= _folded[i] = (residual << 1) ^ (residual >> 63);
        }

        return any >> 30 == 0 ? shift : -1;
    }

    /// <summary>The best split of the residual, and the most bits that it can take.</summary>
    private (int Bits, long Cost) Partition(int length)
    {
        (int Bits, long Cost) best = (0, long.MaxValue);
        int most = Math.Min(MostPartitionBits, BitOperations.TrailingZeroCount(length));
        for (int bits = 0; bits <= most && length >> bits > Order; bits++)
        {
            long cost = 0;
            for (int start = Order, end = length >> bits; end <= length; start = end, end += length >> bits)
            {
                long sum = Sum(_folded.AsSpan(start..end));
                int rice = RiceParameter(sum, end - start);
                cost += 5 + ((end - start) * (rice + 1L)) + (sum >> rice);
            }

            best = cost < best.Cost ? (bits, cost) : best;
        }

        return best;
    }

    private void WriteResidual(BitWriter writer, int length, int partitionBits, int parameterBits)
    {
        writer.Write(parameterBits - 4, 2);
        writer.Write(partitionBits, 4);
        for (int start = Order, end = length >> partitionBits;
            end <= length;
            start = end, end += length >> partitionBits)
        {
            ReadOnlySpan<long> partition = _folded.AsSpan(start..end);
            int rice = Math.Min(RiceParameter(Sum(partition), partition.Length), (1 << parameterBits) - 2);
            writer.Write(rice, parameterBits);
            foreach (long value in partition)
            {
                writer.WriteUnary(value >> rice);
                writer.Write(value, rice);
            }
        }
    }
}

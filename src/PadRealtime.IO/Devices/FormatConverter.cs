using PadRealtime.Engine;

namespace PadRealtime.IO.Devices;

/// <summary>Changes a stream's channel count and rate, on the audio thread. Equal formats pass bit for bit.</summary>
internal sealed class FormatConverter(StreamFormat from, StreamFormat to, bool trimmable = false)
{
    private readonly float[] _frame = new float[to.Channels];

    public StreamFormat To => to;

    /// <summary>Null when the rates are equal and need no trimming.</summary>
    public Resampler? Resampler { get; } =
        trimmable || from.SampleRate != to.SampleRate ? new(from.SampleRate, to.SampleRate, to.Channels) : null;

    /// <summary>Converts until the input is used up or the output is full, and returns the samples of each.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (int Read, int Written) Convert(ReadOnlySpan<float> input, Span<float> output)
    {
        int read = 0, written = 0;
        while (written < output.Length)
        {
            if (Resampler is { NeedsInput: false })
            {
                Resampler.Pull(output.Slice(written, to.Channels));
                written += to.Channels;
            }
            else if (read == input.Length)
            {
                break;
            }
            else if (Resampler is null)
            {
                Mix(input.Slice(read, from.Channels), output.Slice(written, to.Channels));
                (read, written) = (read + from.Channels, written + to.Channels);
            }
            else
            {
                Mix(input.Slice(read, from.Channels), _frame);
                Resampler.Push(_frame);
                read += from.Channels;
            }
        }

        return (read, written);
    }

    /// <summary>Too few channels repeat in turn; too many are folded onto the output's in turn, and averaged.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Mix(ReadOnlySpan<float> input, Span<float> output)
    {
        for (int channel = 0; channel < output.Length; channel++)
        {
            (float sum, int count) = (input[channel % input.Length], 1);
            for (int other = channel + output.Length; other < input.Length; other += output.Length)
            {
                (sum, count) = (sum + input[other], count + 1);
            }

            output[channel] = sum / count;
        }
    }
}

using NAudio.Wave;
using PadRealtime.Engine;

namespace PadRealtime.NAudio;

/// <summary>Puts processors in an NAudio graph. These prepare the processor, and reading allocates nothing.</summary>
public static class SampleProviderExtensions
{
    /// <summary>
    /// The source through a processor, with the same length and timing. It reads ahead by the processor's latency, and
    /// takes a read that gives nothing for the end.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">The source's format is outside the supported range.</exception>
    public static ISampleProvider Through(this ISampleProvider source, Processor processor)
    {
        processor.Prepare(new StreamFormat(source.WaveFormat.SampleRate, source.WaveFormat.Channels));
        return new ProcessedProvider(source, processor);
    }

    /// <summary>A generator's sound, without end. NAudio's <c>Take</c> gives it one.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The format is outside the supported range.</exception>
    public static ISampleProvider ToSampleProvider(this Processor generator, StreamFormat format) =>
        new Silence(WaveFormat.CreateIeeeFloatWaveFormat(format.SampleRate, format.Channels)).Through(generator);

    /// <summary>NAudio's own gives bytes, and converting those allocates.</summary>
    private sealed record Silence(WaveFormat WaveFormat) : ISampleProvider
    {
        public int Read(Span<float> buffer)
        {
            buffer.Clear();
            return buffer.Length;
        }
    }
}

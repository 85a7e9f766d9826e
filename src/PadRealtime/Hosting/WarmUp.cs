using PadRealtime.Engine;

namespace PadRealtime.Hosting;

/// <summary>Has code compiled before a live stream needs it: a first call can outlast a callback.</summary>
public static class WarmUp
{
    private const int BlockFrames = 256;

    /// <summary>
    /// Prepares the processor for a live run: it runs on noise, then is prepared again, so no trace remains. If it
    /// <paramref name="isControlled"/>, every mode that can be chosen while it runs is run too.
    /// </summary>
    public static void Prepare(Processor processor, StreamFormat format, bool isControlled = true)
    {
        processor.Prepare(format);
        Exercise(processor, format);
        IReadOnlyList<Processor> stages = !isControlled ? [] : processor is Chain chain ? chain.Stages : [processor];
        foreach (Processor stage in stages)
        {
            foreach (Parameter mode in stage.Parameters.Where(
                each => each is { IsLive: true, IsChoice: true, IsSwitch: false }))
            {
                double chosen = mode.Value;
                foreach ((_, double other) in mode.Keywords.Where(keyword => keyword.Value != chosen))
                {
                    mode.Value = other;
                    Exercise(stage, format);
                }

                mode.Value = chosen;
            }
        }

        processor.Prepare(format);
    }

    private static void Exercise(Processor processor, StreamFormat format)
    {
        var random = new Random(0);
        float[] block = new float[BlockFrames * format.Channels];
        int blocks = (processor.Latency + (format.SampleRate / 2)) / BlockFrames;
        for (int n = 0; n < blocks; n++)
        {
            // Silence and onsets take paths of their own.
            float level = (4 * n / blocks) switch { 0 => 0.001f, 2 => 0, _ => 1 };
            foreach (ref float sample in block.AsSpan())
            {
                sample = level * (random.NextSingle() - 0.5f);
            }

            processor.Process(block);
        }
    }
}

using PadRealtime.Engine;

namespace PadRealtime.Tests.Shared;

/// <summary>Sets up any processor, and runs a whole signal through it.</summary>
internal static class Processors
{
    /// <summary>Applies settings such as "lag=12 reduction=30".</summary>
    public static T With<T>(this T processor, string settings)
        where T : Processor
    {
        foreach (string[] setting in settings.Split([' ', '='], StringSplitOptions.RemoveEmptyEntries).Chunk(2))
        {
            processor.Parameters.Single(parameter => parameter.Id == setting[0]).Text = setting[1];
        }

        return processor;
    }

    /// <summary>What it has learnt as it ran, as a host would store it.</summary>
    public static string? Save(this Processor processor) => processor.Slots[^1].Learnt!()?.ToJson();

    public static void Restore(this Processor processor, string json) =>
        processor.Slots[^1].Fill(processor.Slots[^1].Kind.Parse(json));

    /// <summary>The output with the latency removed.</summary>
    public static float[] Run(this Processor processor, float[] input, int rate, int channels = 1, int block = 480)
    {
        processor.Prepare(new StreamFormat(rate, channels));
        float[] output = [.. input, .. new float[processor.Latency * channels]];
        for (int start = 0; start < input.Length; start += block * channels)
        {
            processor.Process(output.AsSpan(start..Math.Min(start + (block * channels), input.Length)));
        }

        processor.Drain(output.AsSpan(input.Length..));
        return output[^input.Length..];
    }
}

using PadRealtime.Denoising;
using PadRealtime.Engine;
using PadRealtime.Envelopes;
using PadRealtime.Textures;

namespace PadRealtime.Plugins.Tests;

/// <summary>Input for the plugins, and what the library makes of it.</summary>
internal static class Sounds
{
    public const int Rate = 48_000;

    /// <summary>Bursts of a buzz in noise. Each channel has its own pitch and noise.</summary>
    public static float[] Voice(double seconds, int rate = Rate, int channels = 1, int seed = 1)
    {
        int frames = (int)(seconds * rate);
        float[] noise = White(frames * channels, seed, rms: 0.01);
        return Make(noise.Length, i =>
        {
            double time = (double)(i / channels) / rate, phase = Math.Tau * (140 + (50 * (i % channels))) * time;
            double burst = Math.Max(0, -Math.Sin(Math.Tau * 2.5 * time));
            return noise[i] + (0.1 * burst * (Math.Sin(phase) + Math.Sin(2 * phase) + Math.Sin(3 * phase)));
        });
    }

    /// <summary>A hum in noise. Only a learnt profile removes the hum at once.</summary>
    public static float[] Hum(int rate) => White(rate, seed: 1, rms: 0.003).Plus(
        Make(rate, i => 0.05 * Math.Min(1, Math.Max(0, (10.0 * i / rate) - 2)) * Math.Sin(Math.Tau * 1000 * i / rate)));

    /// <summary>The library's processor for a kind of plugin, with controls of every sort off their defaults.</summary>
    public static Processor Adjusted(string kind) => Plain(kind).With(kind switch
    {
        "denoise" => "reduction=30 lag=24 dry=0.25",
        "envelope" => "depth=1.5 timescale=40 lag=10",
        "texture" => "preset=fire seed=7 level=-6 speed=2",
        _ => "texture=stream timescale=10 seed=3",
    });

    public static Processor Plain(string kind) => kind switch
    {
        "denoise" => new Denoiser(),
        "envelope" => new EnvelopeShaper(),
        "texture" => new TextureGenerator(),
        _ => new Resynthesiser(),
    };

    /// <summary>What a plugin should give: the output with its latency, and each change made at its frame.</summary>
    public static float[] Stream(
        this Processor processor, float[] input, int rate = Rate, int channels = 1, params Change[] changes)
    {
        processor.Prepare(new StreamFormat(rate, channels), upstreamLatency: 0);
        float[] output = [.. input];
        for (int frame = 0; frame * channels < output.Length;)
        {
            foreach (Change change in changes.Where(change => change.Frame == frame))
            {
                processor.Parameters.Single(parameter => parameter.Name == change.Name).Value = change.Value;
            }

            int end = changes.Select(change => change.Frame).Where(at => at > frame).Append(frame + 512).Min();
            processor.Process(output.AsSpan((frame * channels)..Math.Min(end * channels, output.Length)));
            processor.Work();
            frame = end;
        }

        return output;
    }

    public static float[] Delayed(float[] samples, int count) => [.. new float[count], .. samples[..^count]];

    /// <summary>Code compiled ahead of time may round differently, so a sample may be off by −80 dB.</summary>
    public static void AssertSame(float[] expected, float[] actual, double decibels = -80)
    {
        Assert.Equal(expected.Length, actual.Length);
        float peak = expected.Max(MathF.Abs);
        Assert.True(peak > 1e-3, "The expected sound is silent.");
        float[] errors = Make(expected.Length, i => Math.Abs(expected[i] - actual[i]) / peak);
        int first = Array.FindIndex(errors, error => !(Decibels(error) <= decibels));
        Assert.True(first < 0, $"The sound differs from sample {first}, by up to {Decibels(errors.Max()):0.0} dB.");
    }
}

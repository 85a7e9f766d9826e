using NAudio.Wave;
using PadRealtime.Engine;
using PadRealtime.Envelopes;

namespace PadRealtime.Tests;

internal sealed class Tracked(ISampleProvider source, EnvelopeTracker tracker) : ISampleProvider
{
    public WaveFormat WaveFormat => source.WaveFormat;

    public int Read(Span<float> buffer)
    {
        int count = source.Read(buffer);
        tracker.Process(buffer[..count]);
        return count;
    }
}

public class ReadmeExample
{
    [Fact]
    public void TheExampleTracksAnNAudioSource()
    {
        var source = new NAudio.Wave.SampleProviders.SignalGenerator(48_000, 2) { Gain = 0.5 };

        var tracker = new EnvelopeTracker { Lag = { Value = 20 } };
        tracker.Prepare(new StreamFormat(source.WaveFormat.SampleRate, source.WaveFormat.Channels));
        var tracked = new Tracked(source, tracker); // Play this, and read rows from any one thread.

        tracked.Read(new float[96_000]);
        List<EnvelopePoint> points = [];
        void Show(EnvelopePoint point) => points.Add(point);

        var row = new EnvelopePoint[1];
        while (tracker.TryReadRow(row)) { Show(row[0]); } // Time, Envelope, Lower, Upper

        Assert.Equal(98, points.Count);
        Assert.Equal(0.5 / Math.Sqrt(2), points[^1].Envelope, 0.002);
    }

    [Fact]
    public void TheReadmeShowsThatCode()
    {
        string readme = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "README.md"));
        string source = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "ReadmeExample.cs"));
        string[] shown = Lines(readme.Split("```csharp")[1].Split("```")[0]);
        Assert.True(shown.Length >= 10);
        Assert.All(shown, line => Assert.Contains(line, Lines(source)));
    }

    private static string[] Lines(string text) =>
        text.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
}

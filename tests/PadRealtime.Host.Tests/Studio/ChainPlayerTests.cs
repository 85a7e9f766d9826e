using System.Buffers;
using System.Text.Json;
using System.Text.Json.Nodes;
using PadRealtime.Chains;
using PadRealtime.Design.Modal;
using PadRealtime.Engine;
using PadRealtime.Envelopes;
using PadRealtime.Host.Studio.Scopes;
using PadRealtime.Host.Studio.Sound;
using PadRealtime.Tests.Shared;

namespace PadRealtime.Host.Tests.Studio;

public sealed class ChainPlayerTests
{
    private const int Rate = 16_000;

    private static readonly StreamFormat Mono = new(Rate, 1);

    [Fact]
    public void AStrikeThatComesInWithANewChainKeepsItsAttack()
    {
        const string Bell = """
            {"format": "padrealtime.modal", "version": 1, "linearity": 1, "excitation": [1],
             "modes": [{"hz": 1000, "level": 0.5, "damping": 100, "sensitivity": 500}]}
            """;
        Processor[] Struck() =>
            [new EnvelopeTracker(), new ModalPlayer { Model = ModalModel.Parse(Bell) }];
        var player = new ChainPlayer([], Mono);
        player.Process(new float[10]);
        player.Replace(Struck());

        Assert.Equal(new Chain(Struck()).Run(new float[Rate], Rate).Max(), player.Run(new float[Rate], Rate).Max());
    }

    [Theory]
    [InlineData("gain level=-20", 0.01, 32)]
    [InlineData("track bands=12 | gain level=-20", 0.1, 12)]
    public void TheScopeShowsAToneAtItsLevelAndPitch(string stages, double trackedRms, int bands)
    {
        const double Hertz = 250;
        JsonNode frame = Watch(stages, [.. Signals.Tone(2 * Rate, Hertz, Rate).Select(sample => 0.1f * sample)]);

        JsonNode column = frame["columns"]!.AsArray()[^1]!;
        Assert.Equal(1, (double)column["envelope"]! / trackedRms, 0.03);
        Assert.Equal(1, (double)column["most"]! / trackedRms / Math.Sqrt(2), 0.01);
        Assert.InRange(trackedRms, (double)column["lower"]!, (double)column["upper"]!);

        double[] centres = Numbers(frame["centres"]);
        Assert.Equal(bands, centres.Length);
        Assert.Equal(centres.MinBy(centre => Math.Abs(centre - Hertz)), centres[Peak(Numbers(column["bands"]))]);

        (double[] before, double[] after) = (Numbers(frame["before"]), Numbers(frame["after"]));
        double range = (double)frame["highestHertz"]! / (double)frame["lowestHertz"]!;
        Assert.Equal(Hertz, (double)frame["lowestHertz"]! * Math.Pow(range, (Peak(before) + 0.5) / before.Length), 8.0);
        Assert.Equal(-20, before.Max(), 0.5);
        Assert.Equal(-40, after.Max(), 0.5);
    }

    [Fact]
    public void TheWaveformAndTheEnvelopeRiseTogether()
    {
        JsonArray columns = Watch("track lag=200", Workspace.Steps(Rate))["columns"]!.AsArray();

        int Onset(string name, double level) => columns.Index().First(c => (double)c.Item![name]! > level).Index;
        Assert.Equal(Onset("most", 0.05), Onset("envelope", 0.03), tolerance: 1.0);
        Assert.Equal(50, Onset("most", 0.05), tolerance: 1.0);
    }

    [Fact]
    public void DamagedSoundIsStillDrawnAndAPageThatFellBehindSkipsAhead()
    {
        JsonNode frame = Watch("track", Signals.Chaos(10 * Rate, seed: 3));

        Assert.Equal(EnvelopeScope.Columns, frame["columns"]!.AsArray().Count);
        Assert.All(Numbers(frame["after"]), level => Assert.InRange(level, -140, 120));
    }

    private static double[] Numbers(JsonNode? list) => [.. list!.AsArray().Select(item => (double)item!)];

    private static int Peak(double[] values) => Array.IndexOf(values, values.Max());

    private static JsonNode Watch(string stages, float[] sound)
    {
        var player = new ChainPlayer([.. ChainText.Parse(stages).Stages], Mono);
        var scope = new Scope(player.Feed);
        foreach (float[] block in sound.Chunk(500))
        {
            player.Process(block);
            scope.Drain();
        }

        var text = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(text))
        {
            EnvelopeScope.Cursor cursor = default;
            json.WriteStartObject();
            scope.Write(json, ref cursor);
            json.WriteEndObject();
        }

        return JsonNode.Parse(text.WrittenSpan)!;
    }
}

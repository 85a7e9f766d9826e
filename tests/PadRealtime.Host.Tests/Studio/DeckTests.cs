using System.Buffers;
using System.Text.Json;
using System.Text.Json.Nodes;
using PadRealtime.Design.Modal;
using PadRealtime.Engine;
using PadRealtime.Envelopes;
using PadRealtime.Host.Studio.Scopes;
using PadRealtime.Host.Studio.Sound;
using PadRealtime.IO.Chains;
using PadRealtime.Tests.Shared;

namespace PadRealtime.Host.Tests.Studio;

public sealed class DeckTests
{
    private const int Rate = 16_000;

    private static readonly StreamFormat Mono = new(Rate, 1);

    [Theory]
    [InlineData(1)]
    [InlineData(77)]
    [InlineData(5000)]
    public void ItSoundsAsTheChainDoesAtAnyBlockSizeThoughNobodyReadsItsFeed(int block)
    {
        const string Stages = "denoise | track lag=30 | gain level=-6";
        float[] input = Workspace.Steps(3 * Rate);
        Rig rig = RigOf(Stages);

        float[] late = new Deck(rig).Run(input, Rate, block: block);

        Assert.Equal(ChainText.Parse(Stages).Run(input, Rate)[..^rig.Latency], late[rig.Latency..]);
    }

    [Fact]
    public void BypassGivesTheInputWithTheChainsLatency()
    {
        float[] input = Workspace.Steps(Rate);
        Rig rig = RigOf("denoise | track lag=50");

        float[] output = new Deck(rig) { IsBypassed = true }.Run(input, Rate);

        Assert.Equal((40 + 50) * Rate / 1000, rig.Latency, tolerance: 1.0);
        Assert.Equal(input[..^rig.Latency], output[rig.Latency..]);
    }

    [Fact]
    public void ANewChainFadesInWithNoGapAndNoAllocation()
    {
        var deck = new Deck(RigOf("gain"));
        deck.Prepare(Mono);
        (Rig quieter, Rig last) = (RigOf("track lag=100 | gain level=-20"), RigOf("gain level=-6"));
        float[] sound = Signals.Make(Rate, _ => 0.5);

        long allocated = Allocation.During(() =>
        {
            deck.Process(sound.AsSpan(..1000));
            deck.Rig = quieter;
            deck.Process(sound.AsSpan(1000..1100));
            deck.Rig = last; // This one waits for the fade in progress.
            deck.Process(sound.AsSpan(1100..));
        });

        Assert.Equal(0, allocated);
        Assert.Equal(0.05, sound.Min(), 1e-3);
        Assert.Equal(0.25, sound[^1], 1e-2);
        Assert.InRange(sound.Zip(sound[1..], (a, b) => Math.Abs(a - b)).Max(), 0, 0.5 / 300);
    }

    [Fact]
    public void AStrikeThatComesInWithANewChainKeepsItsAttack()
    {
        Processor[] Struck() =>
            [new EnvelopeTracker(), new ModalPlayer { Model = new([new(1000, 0.5f, 100, 500)], 1, [1]) }];
        var deck = new Deck(RigOf("gain")) { Rig = new Rig(Struck(), Mono, isBypassed: false, fadesIn: true) };

        Assert.Equal(new Chain(Struck()).Run(new float[Rate], Rate).Max(), deck.Run(new float[Rate], Rate).Max());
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

    private static Rig RigOf(string stages) => new(ChainText.Parse(stages).Stages, Mono, isBypassed: false);

    private static double[] Numbers(JsonNode? list) => [.. list!.AsArray().Select(item => (double)item!)];

    private static int Peak(double[] values) => Array.IndexOf(values, values.Max());

    private static JsonNode Watch(string stages, float[] sound)
    {
        var deck = new Deck(RigOf(stages));
        deck.Prepare(Mono);
        using var scope = new Scope(deck);
        foreach (float[] block in sound.Chunk(500))
        {
            deck.Process(block);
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

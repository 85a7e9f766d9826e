using System.Text.Json.Nodes;
using PadRealtime.Design.Friction;
using PadRealtime.Design.Matching;
using PadRealtime.Design.Tests.Friction;

namespace PadRealtime.Design.Tests.Matching;

public sealed class FrictionMatchTests
{
    private const int Rate = 16_000;

    [Fact]
    public void TheKeptSampleOpensWholeAndPlays()
    {
        string stored = Kept.Text("Matching/version1.json");
        FrictionPlayer player =
            FrictionMatch.ParseSettings(stored).ApplyTo(new FrictionPlayer().With("decay=2 mass=50"));

        JsonNode kept = JsonNode.Parse(stored)!;
        var again = new FrictionMatch(player, [Knob.Force], isSteady: true, [new([], (double)kept["distance"]!)]);
        Assert.True(JsonNode.DeepEquals(kept, JsonNode.Parse(again.ToJson())));
        Assert.Equal(777, Pitch.Of(player.Render(Rate / 2, Rate)[(Rate / 4)..], Rate), 30.0);
    }
}

using System.Text.Json.Nodes;
using System.Xml.Linq;
using PadRealtime.Tests.Shared;

namespace PadRealtime.Host.Tests;

public sealed class AnalyzeTests : IDisposable
{
    /// <summary>The fields of version 1, which its readers rely on.</summary>
    private static readonly string Version1 = Kept.Text("Kept/analysis1.json");

    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Fact]
    public void BroadbandHasEveryFieldOfVersion1()
    {
        JsonNode found = JsonNode.Parse(_work.Run("analyze in.wav --bands 1 -o - --plot p.svg").Succeeded().Text)!;

        Assert.Subset(Paths(found).ToHashSet(), Paths(JsonNode.Parse(Version1)!).ToHashSet());
        Assert.Equal(0.0711, (double)found["bands"]![0]!["level"]!, 0.002);
        Assert.Equal(0.09 / 0.11, (double)found["bands"]![0]!["modulation_depth"]!, 0.04);
        Assert.Contains("broadband", XDocument.Load(_work["p.svg"]).Root!.Value);
    }

    [Fact]
    public void BandsThatStepTogetherAreOneComponent()
    {
        _work.Run("analyze in.wav --bands 4 -o a.json --plot a.svg").Succeeded();

        JsonNode found = JsonNode.Parse(_work.ReadText("a.json"))!;
        Assert.Equal(4, found["bands"]!.AsArray().Count);
        Assert.InRange((double)found["correlation"]![1]![3]!, 0.85, 1);
        Assert.InRange((double)found["principal_components"]![0]!["share"]!, 0.85, 1);
        Assert.Contains("Correlation between bands", XDocument.Load(_work["a.svg"]).Root!.Value);
    }

    [Theory]
    [InlineData(8000, 0, "silent or constant")]
    [InlineData(8000, 0.3, "silent or constant")]
    [InlineData(5, 0.3, "at least 0.1 s")]
    [InlineData(0, 0, "no samples")]
    public void WhatHasNoModulationIsRefused(int frames, double value, string cause)
    {
        _work.WriteWav("in.wav", Signals.Make(frames, _ => value));

        _work.AssertRefused("analyze in.wav -o a.json", 1, cause);
    }

    private static IEnumerable<string> Paths(JsonNode? node) => node switch
    {
        JsonObject fields => fields.SelectMany(field => Paths(field.Value).Select(rest => $".{field.Key}{rest}")),
        JsonArray items => items.SelectMany(Paths).Select(rest => $"[]{rest}"),
        _ => [$": {node?.GetValueKind()}"],
    };
}

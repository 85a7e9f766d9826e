using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using CsCheck;
using PadRealtime.Textures;
using static PadRealtime.Tests.Shared.TextureSounds;

namespace PadRealtime.Tests.Textures;

[Trait("Kind", "Vector")]
public class StorageTests
{
    /// <summary>Written in version 1, with every part in use. It must never be edited or regenerated.</summary>
    private static readonly string Stored =
        File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Textures", "version1.json"));

    [Fact]
    public void AVersionOneModelOpensWholeAndSoundsTheSameAtAnyVectorWidth()
    {
        TextureModel model = TextureModel.Parse(Stored);
        Assert.True(JsonNode.DeepEquals(JsonNode.Parse(Stored), JsonNode.Parse(model.ToJson())));
        Assert.All(
            [model.Tones.Length, model.Rhythms.Length, model.Impulses.Kinds.Length], count => Assert.True(count > 0));
        float[] sound = Play(model, 0.5, 8000);
        Assert.Equal(0.026987, sound.Rms(), 1e-5);
        Assert.Equal(0.04189, sound[^1], 1e-4);
    }

    [Fact]
    public void AVersionMayBeWrittenWithADecimalPoint() => Assert.Equal(
        TextureModel.Parse(Stored).ToJson(),
        TextureModel.Parse(Stored.Replace("\"version\": 1", "\"version\": 1.0")).ToJson());

    [Fact]
    public void TheLargestBedIsUnder300Kilobytes()
    {
        float[] Widest(int count, float value) => [.. Enumerable.Repeat(value, count)];
        float[] weights = Widest(TextureBands.Count, -0.123f);
        var model = new TextureModel(
            Widest(TextureModel.SpectrumCells, -123.4f),
            [.. Enumerable.Repeat(new Tone(12_345.678f, -123.456f), TextureModel.MostTones)],
            [.. Enumerable.Repeat(new BandShape(Widest(Link.Knots, -12.345f), 1.234f), TextureBands.Count)],
            [.. Enumerable.Repeat(new TextureModulator(123.456f, weights), TextureModel.MostModulators)],
            [.. Enumerable.Repeat(new Rhythm(123.456f, 0.123f, [.. Enumerable.Repeat(weights, 12)]), 2)],
            new Impulses(
                123.456f, [.. Enumerable.Repeat(new Impulse(12.3f, Widest(32, 1.23f)), TextureModel.MostImpulses)]));
        Assert.InRange(TextureModel.Parse(model.ToJson()).ToJson().Length, 100_000, 300_000);
    }

    [Theory]
    [InlineData("\"version\": 1", "\"version\": 3", "version 3 is from a newer release")]
    [InlineData("\"version\": 1", "\"version\": \"1\"", "version must be a whole number")]
    [InlineData("\"version\": 1", "\"version\": 1.5", "version must be a whole number")]
    [InlineData("padrealtime.texture", "padrealtime.event", "format must be \"padrealtime.texture\"")]
    [InlineData("\"tones\"", "\"notes\"", "tones is missing")]
    [InlineData("\"link\": [", "\"link\": [0,", "bands[0].link must be a list of 17 items")]
    [InlineData("\"drift\": ", "\"drift\": 1e999, \"was\": ", "rhythms[0].drift must be a number from 0 to 0.3")]
    [InlineData("\"per_second\": ", "\"per_second\": null, \"was\": ", "impulses.per_second must be a number")]
    [InlineData("\"tones\": ", "\"tones\" ", "not valid JSON, at line 5, column 11")]
    public void DamageIsNamed(string from, string to, string message) =>
        Assert.Contains(
            message, Assert.Throws<FormatException>(() => TextureModel.Parse(Stored.Replace(from, to))).Message);

    [Fact]
    public void AnyEditedModelIsRefusedOrPlaysWithinFullScale()
    {
        string[] extremes = ["0", "-16", "6", "4", "-4", "20", "-200", "500", "1000", "0.01", "1e-40", "0.3"];
        int played = 0;
        string[] fields = ["spectrum_db", "link", "weights", "peaks", "release_ms", "hz", "level_db", "per_second"];
        Gen.Select(Gen.Int, Gen.OneOf(fields)).Sample(
            (seed, field) =>
            {
                var random = new Random(seed);
                string value = extremes[random.Next(extremes.Length)];
                string edited = Regex.Replace(Stored, $@"(?<=""{field}"": )(\[[^\]]*\]|[-\d.]+)", list =>
                    Regex.Replace(list.Value, @"[-\d.]+", number => random.Next(2) == 0 ? value : number.Value));
                TextureModel? model = null;
                Assert.True(Record.Exception(() => model = TextureModel.Parse(edited)) is null or FormatException);
                if (model is not null)
                {
                    string settings = string.Create(
                        CultureInfo.InvariantCulture, $"depth={random.Next(3)} speed={(seed % 2 == 0 ? 10 : 0.1)}");
                    Assert.All(Play(model, 0.1, 8000, settings), sample => Assert.InRange(sample, -0.99, 0.99));
                    played++;
                }
            },
            seed: "0N0XIzNsQ0O2",
            iter: 100,
            threads: 1);
        Assert.InRange(played, 20, 99);
    }
}

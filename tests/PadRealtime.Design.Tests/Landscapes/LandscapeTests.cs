using PadRealtime.Design.Friction;
using PadRealtime.Design.Landscapes;
using PadRealtime.Design.Tests.Friction;

namespace PadRealtime.Design.Tests.Landscapes;

public sealed class LandscapeTests
{
    private const int Rate = 16_000;
    private const string Head = """{"format": "padrealtime.landscape", "version": 1, "landmarks": """;

    private static readonly Landscape Kept =
        LandscapeJson.Read(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Landscapes", "version1.json")));

    [Fact]
    public void VersionOneInterpolatesInOctavesAndDecibels()
    {
        var player = new LandscapePlayer();
        player.Use(Kept);
        FrictionSettings middle = player.Settings;

        Assert.Equal(["low", "landmark2", "kept"], Kept.Sounds.Select(spot => spot.Name));
        Assert.Equal(800, middle[Knob.Frequency], 1e-6);
        Assert.Equal(-6, middle[Knob.Level], 1e-6);
        Assert.Equal(3, middle[Knob.Force], 1e-6);
    }

    [Fact]
    public void APresetSoundsAsSavedUntilThePointMovesWithoutAllocating()
    {
        var player = new LandscapePlayer { At = Kept.Presets[0].At!.Value };
        player.Use(Kept);
        player.Recall(Kept.Presets[0]);
        float[] sound = player.Render(Rate / 2, Rate);
        Assert.Equal(1000, Pitch.Of(sound[(Rate / 4)..], Rate), 20.0);

        player.At = new Place(3, -2);
        Assert.Equal(0, Allocation.During(() => player.Process(sound)));
        Assert.Equal(1600, Pitch.Of(sound[(Rate / 4)..], Rate), 20.0);
    }

    [Fact]
    public void TheExampleSoundsEverywhere()
    {
        var player = new LandscapePlayer();
        for (int i = 0; i < 25; i++)
        {
            player.At = new Place(i / 5 / 4.0, i % 5 / 4.0);
            Assert.InRange(player.Render(Rate / 2, Rate)[(Rate / 4)..].Rms(), 0.02, 0.35);
        }
    }

    [Fact]
    public void UnplacedLandmarksLieNearThoseThatSoundLikeThem()
    {
        int[] pitches = [400, 1500, 420, 1550, 400];
        string landmarks =
            string.Join(',', pitches.Select(hertz => $$$"""{"parameters": {"frequency": {{{hertz}}}}}"""));
        Place[] at =
            [.. LandscapeJson.Read($"{Head}[{landmarks}]}}").Placed().Landmarks.Select(each => each.At!.Value)];

        Assert.InRange((at[0] - at[4]).Length, 0, 1e-3);
        Assert.InRange((at[0] - at[2]).Length + (at[1] - at[3]).Length, 1e-3, 0.3);
        Assert.InRange((at[0] - at[1]).Length, 0.8, 1.5);
    }

    [Theory]
    [InlineData("}")]
    [InlineData(", // café, [x]\r\n}\r\n")]
    [InlineData(", \"mine\": {\"presets\": [1.50]} /* a, b */ }")]
    [InlineData(", \"presets\": []}")]
    [InlineData(", \"presets\": [ // none, yet\n], \"z\": [0]}")]
    [InlineData(", \"presets\": [{\"parameters\": {}} // one, two\n]}")]
    [InlineData(", \"presets\": [{\"parameters\": {}} /* , */ , ]} // end")]
    public void SavingOnlyAddsText(string ending)
    {
        string before = Head + """[{"at": [0, 0], "parameters": {}}]""" + ending;
        var spot = new NamedSound("a \"né\"", new Place(0.1, -2), Kept.Presets[0].Settings);
        foreach (bool isLandmark in new[] { false, true })
        {
            string after = LandscapeJson.Add(before, spot, isLandmark);
            Landscape read = LandscapeJson.Read(after);
            NamedSound saved = (isLandmark ? read.Landmarks : read.Presets)[^1];
            string wanted = string.Concat(before.Split());

            Assert.Equal((spot.Name, spot.At), (saved.Name, saved.At));
            Assert.Equal(spot.Settings.Positions, saved.Settings.Positions);
            Assert.Equal(wanted.Length, after.Aggregate(0, (n, c) => n < wanted.Length && wanted[n] == c ? n + 1 : n));
        }
    }

    [Theory]
    [InlineData("[]", "must not be empty")]
    [InlineData("""[{"parameters": {"pitch": 1}}]""", "no parameter 'pitch'; the parameters are frequency, decay")]
    [InlineData("""[{"parameters": {"force": -1}}]""", "landmarks[0].parameters.force must be a number from 0 to 20")]
    [InlineData("""[{"at": [1], "parameters": {}}]""", "landmarks[0].at must be a list of 2")]
    [InlineData("""[{"at": [1, 2], "parameters": {}}, {"parameters": {}}]""", "'landmark2' has none")]
    [InlineData("""[{"name": "a", "parameters": {}}, {"name": "a", "parameters": {}}]""", "the name 'a'")]
    public void AFaultIsNamed(string landmarks, string cause) => Assert.Contains(
        cause,
        Assert.Throws<FormatException>(() => LandscapeJson.Read($"{Head}{landmarks}}}")).Message,
        StringComparison.Ordinal);
}

using PadRealtime.Design.Voices;
using PadRealtime.Engine;

namespace PadRealtime.Design.Tests.Voices;

public sealed class VoicePlayerTests
{
    private const int Rate = 48_000;

    /// <summary>Harmonics 1 and 2 at 200 Hz, and 1 and 3 at 800 Hz, twice as loud.</summary>
    private static readonly string Stored =
        File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Voices", "version1.json"));

    [Fact]
    public void AnUnlearntNoteKeepsTheInstrumentsResonanceWhereItIs()
    {
        static double Body(double hertz) => 1 + (9 / (1 + Math.Pow((hertz - 1500) / 120, 2)));
        static VoiceNote Note(float hertz)
        {
            float[] cycle = Make(256, i => Enumerable.Range(1, 20)
                .Sum(k => Body(k * hertz) * Math.Sin((Math.Tau * k * i / 256) + (k * k * hertz))));
            return new VoiceNote(hertz, 0.1f, [cycle.Times(Make(256, _ => 1 / cycle.Rms()))]);
        }

        var model = VoiceModel.Parse(VoiceModel.Of([Note(188), Note(214), Note(300), Note(375)]).ToJson());
        float[] sound =
            new VoicePlayer { Model = model, Pitch = { Value = 250 } }.Run(new float[Rate / 5], Rate)[(Rate / 10)..];

        Assert.Equal(6, Enumerable.Range(1, 16).MaxBy(k => TextureSounds.AmplitudeAt(sound, 250 * k, Rate)));
        Assert.Equal(0.1, sound.Rms(), 0.01);
    }

    [Fact]
    public void VersionTwoHasTheFieldsOfVersionOne()
    {
        string second = Json.Plain(Stored).Replace("\"version\":1", "\"version\":2");
        Assert.Equal((false, true), (VoiceModel.Parse(Stored).InfersNotes, VoiceModel.Parse(second).InfersNotes));
        Assert.Equal(second, Json.Plain(VoiceModel.Parse(second).ToJson()));
    }

    [Theory]
    [InlineData("greedy", 8_000, 150, 0.1, 2)]
    [InlineData("greedy", 192_000, 1000, 0.2, 3)]
    [InlineData("particle", 44_100, 250, 0.1, 2)]
    [InlineData("particle", 16_000, 700, 0.2, 3)]
    public void AStoredModelPlaysTheNearestTimbreAtAnyRate(string method, int rate, int hertz, double level, int k)
    {
        float[] sound = Player($"hz={hertz} method={method}").Run(new float[rate / 5], rate)[(rate / 10)..];

        Assert.Equal(0.8 * Math.Sqrt(2) * level, TextureSounds.AmplitudeAt(sound, hertz, rate), 0.01 * level);
        Assert.Equal(0.6 * Math.Sqrt(2) * level, TextureSounds.AmplitudeAt(sound, k * hertz, rate), 0.01 * level);
    }

    [Theory]
    [InlineData("\"version\": 1", "\"version\": 3", "newer release")]
    [InlineData("\"lag\": 1", "\"lag\": 0", "widths.lag must be")]
    [InlineData("\"hz\": 800,", "", "notes[1].hz is missing")]
    [InlineData("[0,", "[", "notes[0].cycles[0] must be a list of 256")]
    [InlineData("\"cycles\": [", "\"cycles\": [], \"other\": [", "notes[0].cycles must not be empty")]
    public void ADamagedModelNamesItsField(string before, string after, string cause) => Assert.Contains(
        cause, Assert.Throws<FormatException>(() => VoiceJson.Read(Stored.Replace(before, after))).Message);

    [Theory]
    [InlineData("greedy", 211)]
    [InlineData("greedy", 4177)]
    [InlineData("particle", 829)]
    [InlineData("particle", 4177)]
    public void ASawtoothNeitherJittersNorAliases(string method, int hertz)
    {
        float[] saw = Make(256, i => Enumerable.Range(1, 127).Sum(k => 1.1 * Math.Sin(Math.Tau * k * i / 256) / k));
        VoicePlayer player = new VoicePlayer { Model = VoiceModel.Of([new(100, 0.1f, [saw])]) };
        float[] sound = player.With($"hz={hertz} method={method}").Run(new float[3 * Rate / 2], Rate)[^Rate..];

        Assert.InRange(Periodicity.Harmonicity(sound, hertz), 60, 200);
        Assert.InRange(sound.Average(), -1e-5, 1e-5);
    }

    [Theory]
    [InlineData("greedy")]
    [InlineData("particle")]
    public void LiveChangesNeitherClickNorAllocate(string method)
    {
        VoicePlayer player = Player($"hz=100 method={method}");
        player.Prepare(new StreamFormat(Rate, 1));
        float[] sound = new float[Rate / 2];
        long allocated = Allocation.During(() =>
        {
            for (int part = 0; part < 10; part++)
            {
                (player.Pitch.Value, player.Level.Value) = (part % 2 == 0 ? 30 + part : 500, -6 * (part % 3));
                player.Process(sound.AsSpan(part * 2400, 2400));
            }
        });

        // A sinusoid's second difference is its amplitude times the square of its turn; a click's is far larger.
        double bend = Enumerable.Range(0, sound.Length - 2)
            .Max(i => Math.Abs(sound[i] - (2 * sound[i + 1]) + sound[i + 2]));
        Assert.InRange(bend, 1e-6, 2 * 0.2 * Math.Pow(Math.Tau * 1500 / Rate, 2));
        Assert.Equal(1, TextureSounds.AmplitudeAt(sound[^960..], 500, Rate) / 0.22, 0.1);
        Assert.Equal(0, allocated);
    }

    [Fact]
    public void AnyModelStaysUnderFullScaleAndIgnoresTheBlockSize()
    {
        var random = new Random(1);
        float Any(double least, double most) => (float)(least * Math.Pow(most / least, random.Next(5) / 4.0));
        float[] Cycle(float size) => Make(256, _ => size * ((2 * random.NextDouble()) - 1));
        VoiceNote Note() => new(
            Any(30, 4200),
            Any(1e-40, 1),
            [.. Enumerable.Range(0, random.Next(1, 9)).Select(_ => Cycle(Any(1e-6, 16)))]);

        for (int seed = 0; seed < 30; seed++)
        {
            VoiceModel model = VoiceJson.Read(VoiceJson.Write(new(
                [.. Enumerable.Range(0, random.Next(1, 5)).Select(_ => Note())],
                new(Any(0.1, 24), Any(0.002, 0.05), Any(0.05, 100), Any(0.05, 10)))));
            VoicePlayer player = new VoicePlayer { Model = model, Pitch = { Value = Any(30, 4200) } }
                .With($"method={(seed % 2 == 0 ? "greedy" : "particle")} particles={random.Next(1, 9)} level=24");
            (float[] input, int rate) = (Chaos(1200, seed), random.Next(8000, 192_001));
            float[] sound = player.Run(input, rate, channels: 2);

            Assert.All(sound, sample => Assert.True(Math.Abs(sample) < 1 && !float.IsSubnormal(sample)));
            Assert.Equal(sound, player.Run(input, rate, channels: 2, block: random.Next(1, 100)));
        }
    }

    private static VoicePlayer Player(string settings) =>
        new VoicePlayer { Model = VoiceJson.Read(Stored) }.With(settings);
}

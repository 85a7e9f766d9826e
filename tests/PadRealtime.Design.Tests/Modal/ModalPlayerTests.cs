using PadRealtime.Design.Modal;
using PadRealtime.Engine;

namespace PadRealtime.Design.Tests.Modal;

public sealed class ModalPlayerTests
{
    private const int Rate = 48_000;

    private static readonly string Stored = Kept.Text("Modal/version1.json");

    [Fact]
    public void TheKeptSampleIsWrittenAsItWasRead() =>
        Assert.Equal(Json.Plain(Stored), Json.Plain(ModalJson.Write(ModalJson.Read(Stored))));

    [Theory]
    [InlineData(8_000)]
    [InlineData(44_100)]
    [InlineData(192_000)]
    public void AStoredModelRingsAsItsEquationSaysAtAnyRate(int rate)
    {
        float[] sound = new ModalPlayer { Model = ModalJson.Read(Stored) }.Run(new float[rate / 2], rate);

        foreach ((double hertz, double level, double damping) in new[] { (300, 0.2, 4), (690, 0.1, 8) })
        {
            float[] undamped = sound.Times(Make(sound.Length, i => Math.Exp(damping * (((double)i / rate) - 0.0027))));
            Assert.Equal(level, TextureSounds.AmplitudeAt(undamped[(rate / 10)..], hertz, rate), 0.01 * level);
        }
    }

    [Theory]
    [InlineData("\"version\": 1", "\"version\": 2", "newer release")]
    [InlineData("\"damping\": 8", "\"damping\": -8", "modes[1].damping must be")]
    [InlineData("\"hz\": 300,", "", "modes[0].hz is missing")]
    [InlineData("1,0.5,0", "", "excitation must not be empty")]
    [InlineData("1,0.5,0", "1,1e99", "excitation[1] must be")]
    public void ADamagedModelNamesItsField(string before, string after, string cause) => Assert.Contains(
        cause, Assert.Throws<FormatException>(() => ModalJson.Read(Stored.Replace(before, after))).Message);

    [Fact]
    public void AMorphIsLogarithmicInFrequencyAndLinearInDamping()
    {
        var player = new ModalPlayer { Model = Struck(4, 400), MorphTarget = Struck(12, 900) };
        float[] sound = player.With("amount=0.5 transpose=12").Run(new float[Rate], Rate);

        double At(int tenth) => TextureSounds.AmplitudeAt(sound[(tenth * 4800)..][..4800], 1200, Rate);
        Assert.Equal(Math.Sqrt(2) * sound[4800..9600].Rms(), At(1), 0.05 * At(1));
        Assert.Equal(8, Math.Log(At(1) / At(6)) / 0.5, 0.1);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void TheEndsOfAMorphAreItsModelsButForTheirLevel(int amount)
    {
        ModalModel[] models = [Struck(4, 400, 1000, 1700), new([.. Struck(9, 250, 3000).Modes], 1, [0.2f, 0, 1])];
        var morph = new ModalPlayer { Model = models[0], MorphTarget = models[1], Morph = { Value = amount } };

        float[] alone = new ModalPlayer { Model = models[amount] }.Run(new float[9600], Rate);
        Assert.InRange(Denoised.SiSdr(alone, morph.Run(new float[9600], Rate)), 80, double.PositiveInfinity);
    }

    [Fact]
    public void AMissingHarmonicLeavesTheOthersPaired() => Assert.Equal(
        [(100, 150), (null, 300), (300, 450), (400, 600), (500, 750), (600, 900), (700, null)],
        ModePairing.Of(
            [.. Struck(1, 100, 300, 400, 500, 600, 700).Modes], [.. Struck(1, 150, 300, 450, 600, 750, 900).Modes])
            .Select(pair => ((int?)pair.From?.Hertz, (int?)pair.To?.Hertz)));

    [Fact]
    public void AModePastNyquistIsSilent() => Assert.All(
        new ModalPlayer { Model = Struck(4, 15_000) }.With("transpose=12").Run(new float[4800], Rate),
        sample => Assert.Equal(0, sample));

    [Fact]
    public void LiveChangesNeitherClickNorAllocate()
    {
        var player = new ModalPlayer { Model = Struck(1, 100), MorphTarget = Struck(3, 150, 200) };
        player.Prepare(new StreamFormat(Rate, 1));
        float[] sound = new float[Rate];
        long allocated = Allocation.During(() =>
        {
            for (int part = 0; part < 10; part++)
            {
                (player.Morph.Value, player.Transpose.Value, player.Level.Value) = (part % 2, -part, -6 * (part % 3));
                player.Process(sound.AsSpan(part * 4800, 4800));
            }
        });

        // A sinusoid's second difference is its amplitude times the square of its turn; a click's is far larger.
        double bend = Enumerable.Range(480, Rate - 482)
            .Max(i => Math.Abs(sound[i] - (2 * sound[i + 1]) + sound[i + 2]));
        Assert.InRange(bend, 1e-6, 3 * 0.2 * Math.Pow(Math.Tau * 200 / Rate, 2));
        Assert.Equal(0, allocated);
    }

    [Fact]
    public void EachTriggerStrikesOnce()
    {
        ModalPlayer player = new ModalPlayer { Model = Struck(100, 500) }.With("count=0");
        player.Prepare(new StreamFormat(Rate, 1));
        float[] sound = new float[Rate / 2];
        foreach (double trigger in new[] { 0, 1, 1, 0.5, 0 })
        {
            player.Trigger.Value = trigger;
            player.Process(sound);
            Assert.Equal(0.1 * trigger, sound.Max(Math.Abs), 0.02);
            Assert.Equal(0, sound[^1]);
        }
    }

    [Fact]
    public void ATapIsAnsweredWithinTwoStepsAndAnOffsetIsNot()
    {
        float[] input = Make(9600, i => i == 5000 ? 0.9 : 0.3);
        float[] sound = new ModalPlayer { Model = Struck(5, 2000) }.With("excite=on").Run(input, Rate);

        Assert.InRange(Array.FindIndex(sound, sample => Math.Abs(sample) > 0.01), 5000, 5192);
    }

    [Fact]
    public void OverdrivenModesAreTurnedDownWithoutDistortion()
    {
        var player = new ModalPlayer { Model = Struck(5, 300, 710, 1130, 1900, 2750), Curve = Make(500, _ => 1) };
        float[] held = player.Run(new float[Rate], Rate)[(Rate / 2)..];

        double inModes = player.Model.Modes.Sum(mode => Math.Pow(TextureSounds.AmplitudeAt(held, mode.Hertz, Rate), 2));
        Assert.Equal(1, inModes / 2 / Math.Pow(held.Rms(), 2), 1e-5);
    }

    [Fact]
    public void AnyModelStaysUnderFullScaleAndIgnoresTheBlockSize()
    {
        var random = new Random(1);
        float Any(double least, double most) => (float)(least * Math.Pow(most / least, random.Next(5) / 4.0));
        ModalModel Draw() => ModalJson.Read(ModalJson.Write(new(
            [.. Enumerable.Range(0, random.Next(1, 65))
                .Select(_ => new Mode(Any(1, 96_000), Any(1e-40, 1000), Any(0.1, 3500), Any(1e-40, 1e6)))],
            Any(0.5, 1),
            Make(20, _ => Any(1e-6, 1)))));

        for (int seed = 0; seed < 30; seed++)
        {
            ModalPlayer player = new ModalPlayer { Model = Draw(), MorphTarget = Draw() }.With(
                $"excite={(seed % 2 == 0 ? "on" : "off")} amount=0.3 sensitivity={random.Next(-60, 61)} level=24");
            (float[] input, int rate) = (Chaos(8000, seed), random.Next(8000, 192_001));
            float[] sound = player.Run(input, rate, channels: 2);

            Assert.All(sound, sample => Assert.True(Math.Abs(sample) < 1 && !float.IsSubnormal(sample)));
            Assert.Equal(sound, player.Run(input, rate, channels: 2, block: random.Next(1, 100)));
        }
    }

    private static ModalModel Struck(float damping, params float[] hertz) =>
        new([.. hertz.Select(frequency => new Mode(frequency, 0.1f, damping, 500))], 1, [1]);

    [Fact]
    public void AMorphKeepsTheFirstModelsPeak()
    {
        ModalModel loud = new([new(400, 0.3f, 10, 500)], 1, [1]), soft = new([new(600, 0.003f, 40, 20)], 1, [1, 1, 1]);
        double[] peaks = [.. ((double[])[0, 0.3, 0.5, 1]).Select(amount => Decibels(
            new ModalPlayer { Model = loud, MorphTarget = soft, Morph = { Value = amount } }
                .Run(new float[4000], 16_000).Max(Math.Abs)))];
        Assert.All(peaks, peak => Assert.Equal(peaks[0], peak, 1.5));
    }
}

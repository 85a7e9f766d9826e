using CsCheck;

namespace PadRealtime.Tests.Envelopes;

/// <summary>Nothing that can arrive in a stream poisons a tracker.</summary>
public class RobustnessTests
{
    private const int Rate = 16_000;

    public static TheoryData<string> Settings =>
        ["method=kalman", "method=gppad", "method=kalman bands=12 timescale=auto", "method=gppad bands=12"];

    [Theory]
    [MemberData(nameof(Settings))]
    public void TheResultScalesWithTheInput(string settings)
    {
        float[] input = Envelope(2 * Rate, 300, 1).Times(White(2 * Rate, 2));
        float[] loud = Tracking.Run(input, settings, Rate).Envelope();
        float[] quiet = Tracking.Run(Make(input.Length, i => input[i] / 1000), settings, Rate).Envelope();
        Assert.InRange(Snr(loud, Make(quiet.Length, i => quiet[i] * 1000)), 40, 200);
    }

    [Theory]
    [MemberData(nameof(Settings))]
    public void ATrackerRecoversFromAnyDamage(string settings)
    {
        float[] clean = Envelope(14 * Rate, 300, 3).Times(White(14 * Rate, 4));
        float[] expected = Tracking.Run(clean, settings, Rate).Envelope()[^2000..];
        Func<int, float>[] damages =
        [
            _ => float.NaN, _ => float.PositiveInfinity, _ => float.MaxValue, _ => 0, _ => float.Epsilon, _ => 1,
            i => i % 40 < 20 ? 1 : -1, i => i % 2 == 0 ? 9e5f : -9e5f,
        ];
        foreach (Func<int, float> damage in damages)
        {
            Tracking result = Tracking.Run(
                Make(clean.Length, i => i is > Rate and < 2 * Rate ? damage(i) : clean[i]), settings, Rate);
            AssertWellFormed(result);
            Assert.InRange(Snr(expected, result.Envelope()[^2000..]), 25, double.PositiveInfinity);
        }
    }

    [Theory]
    [MemberData(nameof(Settings))]
    public void DigitalSilenceReadsZeroAndSoundAfterItIsNotExaggerated(string settings)
    {
        // Blips of one least bit, as at the start of a fade-in, are too short for a low band to ring up.
        float[] input = Make(2 * Rate, i => i > Rate / 2 && i % 800 < 20 ? (i % 2 - 0.5) / 16_384 : 0);
        Tracking result = Tracking.Run(input, settings, Rate);
        Assert.All(result.Rows[..490], row => Assert.All(row, point => Assert.Equal(0, point.Upper)));
        Assert.InRange(result.Rows.Max(row => row.Max(point => point.Envelope)), 1e-6, 2e-4);
    }

    [Theory]
    [InlineData(800, 20)]
    [InlineData(500, 50)]
    [InlineData(200, 30)]
    public void GpPadDoesNotSwingPastGatedSound(int period, int length)
    {
        const double Level = 0.01;
        float[] input = Make(4 * Rate, i => i > Rate / 2 && i % period < length ? (i % 2 == 0 ? Level : -Level) : 0);
        foreach (int lag in (int[])[0, 10, 20, 100])
        {
            foreach (int timescale in (int[])[5, 20, 200])
            {
                Tracking result = Tracking.Run(input, $"method=gppad lag={lag} timescale={timescale}", Rate);
                Assert.InRange(Decibels(result.Envelope().Max() / Level), -6, 4);
            }
        }
    }

    [Fact]
    public void AnOffsetIsNotPartOfTheEnvelope()
    {
        float[] truth = Envelope(3 * Rate, 300, 5), input = truth.Times(White(3 * Rate, 6));
        float[] expected = Tracking.Run(input, "", Rate).Envelope();
        float[] offset = Tracking.Run(Make(input.Length, i => input[i] + 0.3), "", Rate).Envelope();
        Assert.InRange(Snr(expected[500..], offset[500..]), 28, 200);
    }

    [Fact]
    public void AnySettingsOnAnyStreamGiveOrderedFiniteRows()
    {
        Gen<string> settings = Gen.Select(
            Gen.OneOf("kalman", "gppad"),
            Gen.OneOf("2", "3.7", "20", "333", "2000", "auto"),
            Gen.OneOf("0", "1", "2.6", "20", "137", "500"),
            Gen.OneOf(1, 2, 9),
            Gen.OneOf("0", "1e-9", "0.01", "1"),
            (method, timescale, lag, bands, noise) =>
                $"method={method} timescale={timescale} lag={lag} bands={bands} noise-rms={noise}");
        Gen.Select(settings, Gen.OneOf(8_000, 11_025, 22_050), Gen.Int[1, 3], Gen.Int).Sample(
            (text, rate, channels, seed) =>
            {
                float[] input = Chaos(2 * rate * channels, seed);
                Tracking result = Tracking.Run(input, text, rate, channels, carriers: true);
                Assert.Equal(2000, result.Rows.Count);
                AssertWellFormed(result);
                Assert.True(result.Carriers.All(float.IsFinite));
            },
            seed: "0N0XIzNsQ0O2",
            iter: 150,
            threads: 1);
    }

    private static void AssertWellFormed(Tracking result)
    {
        Assert.True(result.Output.All(float.IsFinite));
        Assert.DoesNotContain(
            result.Rows.SelectMany(row => row),
            p => !(p.Lower >= 0 && p.Lower <= p.Envelope && p.Envelope <= p.Upper && float.IsFinite(p.Upper)));
    }
}

using PadRealtime.Design.Friction;
using PadRealtime.Numerics;

namespace PadRealtime.Design.Tests.Friction;

/// <summary>The stepped model against its equations.</summary>
public sealed class MechanicsTests
{
    private const int Rate = 48_000;

    [Theory]
    [InlineData(0.01, 1e7)]
    [InlineData(0.2, 1e3)]
    [InlineData(-0.3, 1e5)]
    [InlineData(1.5, 1e8)]
    public void SteadySlidingFollowsTheStribeckCurve(double velocity, double stiffness)
    {
        Bristles bristles = default;
        bristles.Tune(
            Values($"stiffness={stiffness} force=2 static=0.9 dynamic=0.3 stribeck=0.25 viscosity=0.5"), 1e-5);
        double force = Enumerable.Range(0, 50_000).Select(_ => bristles.Step(velocity, 0, 0)).ToArray()[^1];

        double coefficient = 0.3 + (0.6 * Math.Exp(-Math.Pow(velocity / 0.25, 2)));
        Assert.Equal((Math.Sign(velocity) * 2 * coefficient) + (0.5 * velocity), force, 1e-6);
    }

    [Theory]
    [InlineData(0.9, false)]
    [InlineData(3, true)]
    public void BristlesSpringBackUnlessTheyPassTheBreakAway(double reach, bool slips)
    {
        // The break-away is 0.5 × 0.2 × 1 N / 1000 N/m, or 0.1 mm.
        Bristles bristles = default;
        bristles.Tune(Values("stiffness=1000 force=1 dynamic=0.2 breakaway=0.5"), 1e-5);
        for (int i = 0; i < 2000; i++)
        {
            bristles.Step(reach * (i < 1000 ? 0.01 : -0.01), 0, 0);
        }

        Assert.Equal(slips, Math.Abs(bristles.Step(0, 0, 0)) > 1e-9);
    }

    [Theory]
    [InlineData("noise=0", 0)]
    [InlineData("noise=0 frequency=320 mass=8 force=6 velocity=0.05 stribeck=0.1", 0)]
    [InlineData("noise=0 stiffness=1000 dissipation=10 viscosity=0 mass=10 velocity=0.05 force=0.5", 0)]
    [InlineData("force=0", 0.5)]
    [InlineData("force=0 hardness=1e6 hammer=40", 1)]
    public void TheSoundIsThatOfAFineIntegration(string settings, double strike)
    {
        const int Frames = Rate / 8, Hop = Rate / 1000;
        double[] knobs = Values(settings), frames = new double[Frames];
        var contact = new Contact(Rate, new CounterRandom(1));
        contact.Tune(knobs);
        contact.Strike(strike);
        for (int start = 0; start < Frames; start += Hop)
        {
            contact.Render(knobs[(int)Knob.Velocity], frames.AsSpan(start, Hop));
        }

        float[] sound = Make(Frames, i => frames[i])[(Frames / 2)..];
        float[] truth = ReferenceContact.Integrate(knobs, strike, Frames, Rate)[(Frames / 2)..];
        (double pitch, double truePitch) = (Pitch.Of(sound, Rate), Pitch.Of(truth, Rate));
        Assert.Equal(1, pitch / truePitch, 0.005);
        Assert.Equal(Decibels(truth.Rms()), Decibels(sound.Rms()), 0.3);
        Assert.Equal(Decibels(Slope(truth).Rms()), Decibels(Slope(sound).Rms()), 0.5);
    }

    [Fact]
    public void ByDefaultTheObjectSticksToTheSliderAndThenSlips()
    {
        float[] velocity = [.. new FrictionPlayer().Render(Rate / 2, Rate)[(Rate / 4)..]
            .Select(sample => (float)(sample / FrictionProcessor.Pickup))];

        // A sine spends 14% of its time within a tenth of its peak.
        Assert.InRange(velocity.Count(each => Math.Abs(each - 0.1) < 0.01) / (double)velocity.Length, 0.2, 0.5);
        Assert.InRange(velocity.Min(), -0.2, -0.09);
    }

    [Theory]
    [InlineData(200, 1, 8000)]
    [InlineData(1234, 0.4, 44_100)]
    [InlineData(3000, 0.6, 192_000)]
    public void AStruckModeHasItsFrequencyAndDecay(double hertz, double decay, int rate)
    {
        float[] sound = new FrictionPlayer().With($"force=0 trigger=1 hardness=1e9 frequency={hertz} decay={decay}")
            .Render(rate / 2, rate);
        (float[] early, float[] late) = (sound[(rate / 5)..][..(rate / 10)], sound[(2 * rate / 5)..]);

        Assert.Equal(1, Pitch.Of(early, rate) / hertz, 0.001);
        Assert.Equal(60 * 0.2 / decay, Decibels(early.Rms() / late.Rms()), 0.3);
    }

    private static float[] Slope(float[] sound) => Make(sound.Length - 1, i => sound[i + 1] - sound[i]);

    private static double[] Values(string settings) =>
        [.. new FrictionPlayer().With(settings).Parameters.Take(Knobs.Count).Select(knob => knob.Value)];
}

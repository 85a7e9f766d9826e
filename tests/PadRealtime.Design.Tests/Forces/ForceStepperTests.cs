using PadRealtime.Design.Forces;
using PadRealtime.Storage;
using static PadRealtime.Design.Forces.ForceJson;
using static PadRealtime.Design.Forces.ForceModel;

namespace PadRealtime.Design.Tests.Forces;

public class ForceStepperTests
{
    private static readonly ForceModel Plain = new(Draws.Rate, [1, 15], [0, 2, 15], [.. Enumerable.Range(0, 11).Select(
        m => new ForceBand(0.1f + m, 40 + (10 * m), 0.5f + (m / 20f), [5, m], [[3, m, 1], [0, 2, 11 - m]]))]);

    internal static ForceModel Reload(ForceModel model) =>
        JsonField.Read(JsonWriter.Write("f", 1, json => Write(json, model)), "f", 1, Read);

    [Fact]
    public void ItFollowsEquation5()
    {
        var random = new Random(1);
        float[][] forces = [Draws.Force(new(-2, 2, 0.02f), 500, random), Draws.Force(new(-2, 2, 0.05f), 500, random)];
        Assert.InRange(Draws.Error(Draws.Amplitudes(Plain, forces), Plain.Respond(forces)), 0, 1e-5);
    }

    [Fact]
    public void AModelIsStoredExactly() => Assert.Equivalent(Plain, Reload(Plain), strict: true);

    [Fact]
    public void SteppingAndBlendingAllocateNothing()
    {
        var stepper = new ForceStepper(Plain);
        Assert.Equal(0, Allocation.During(() =>
        {
            stepper.Blend(3, Plain.Bands[0], Plain.Bands[9], 0.3f);
            stepper.Step([1, 2]);
            stepper.Reset();
        }));
    }

    [Fact]
    public void ABlendHasTheParametersBetween()
    {
        ForceStepper blended = new(Plain), plain = new(Plain);
        blended.Blend(5, Plain.Bands[2], Plain.Bands[8], 0.5f);
        for (int k = 0; k < 50; k++)
        {
            Assert.Equal(plain.Step([0.5f, k % 3])[5], blended.Step([0.5f, k % 3])[5], 1e-4);
        }
    }

    [Fact]
    public void NoStoredModelBlowsUpUnderAnyForce()
    {
        float[] wild =
            [float.NaN, float.PositiveInfinity, float.NegativeInfinity, float.MaxValue, -1, 0, 1e-40f, 1, 1e-3f];
        for (int seed = 0; seed < 300; seed++)
        {
            var random = new Random(seed);
            ForceModel model = Reload(Any(random));
            var stepper = new ForceStepper(model);
            float[] recent = new float[model.Bands.Length];
            float[] before = [.. model.Bands.Select(band => Ceiling * band.Level)];
            for (int k = 1; k <= 600; k++)
            {
                ReadOnlySpan<float> x = stepper.Step(k < 100 ? random.GetItems(wild, MostForces) : [0, 0, 0]);
                for (int m = 0; m < x.Length; m++)
                {
                    // Once the forces have stopped, each stretch peaks no higher than the last.
                    Assert.True(x[m] >= 0 && x[m] <= before[m] && !float.IsSubnormal(x[m]), $"seed {seed}, step {k}");
                    recent[m] = Math.Max(recent[m], x[m]);
                }

                if (k % 150 == 0)
                {
                    (before, recent) = (recent, new float[recent.Length]);
                }
            }
        }
    }

    [Theory]
    [InlineData(0.5f)]
    [InlineData(1f)]
    public void TheLargestFeedbackStillDiesAway(float linearity)
    {
        var band = new ForceBand(1, 200, linearity, [LargestCoefficient, LargestCoefficient], [[LargestCoefficient]]);
        float[] x = new ForceModel(Draws.Rate, [0, 15], [0], [band]).Respond([Make(10_000, k => k < 50 ? 1 : 0)])[0];
        Assert.Equal((Ceiling, 0), (x[49], x[^1]));
    }

    /// <summary>Each number is at an end of its range, or anywhere between on a logarithmic scale.</summary>
    private static ForceModel Any(Random random)
    {
        float Within(float least, float most) => random.Next(4) switch
        {
            0 => least,
            1 => most,
            _ => Math.Clamp((float)(most * Math.Pow(Math.Max(least, 1e-14) / most, random.NextDouble())), least, most),
        };
        int[] Delays(int fewest) => [.. new int[random.Next(fewest, 17)].Select(_ => random.Next(LongestDelay + 1))];
        float[] Coefficients(int[] delays) => [.. delays.Select(_ => Within(0, LargestCoefficient))];
        (int[] delays, int[] lags, int forces) = (Delays(0), Delays(1), random.Next(1, MostForces + 1));
        return new(Within(SlowestRate, FastestRate), delays, lags, [.. new int[random.Next(1, MostBands + 1)].Select(
            _ => new ForceBand(
                Within(0, LargestLevel),
                Within(LeastDamping, LargestCoefficient),
                Within(LeastLinearity, 1),
                Coefficients(delays),
                [.. new int[forces].Select(_ => Coefficients(lags))]))]);
    }
}

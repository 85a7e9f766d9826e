using MathNet.Numerics.LinearAlgebra;
using PadRealtime.Analysis.Baselines;

namespace PadRealtime.Tests.Analysis;

public sealed class ConvexEnvelopeTests
{
    /// <summary>Only one envelope meets the conditions for an optimum, so every active set is tried.</summary>
    [Theory]
    [InlineData(1, 0.8)]
    [InlineData(2, 1.5)]
    [InlineData(3, 2)]
    [InlineData(4, 3)]
    public void ItIsTheExhaustiveSolutionOfASmallProblem(int seed, double timescale)
    {
        const int Length = 12;
        float[] magnitudes = [.. White(Length, seed).Select(MathF.Abs)];
        Vector<double> Envelope(int set)
        {
            int[] active = [.. Enumerable.Range(0, Length).Where(t => (set >> t) % 2 == 1)];
            double Kernel(int lag) => Math.Exp(-lag * lag / (2 * timescale * timescale));
            Vector<double> weights = CreateMatrix
                .Dense(active.Length, active.Length, (i, j) => Kernel(active[i] - active[j]))
                .Solve(CreateVector.Dense(active.Length, i => (double)magnitudes[active[i]]));
            return CreateMatrix.Dense(Length, active.Length, (t, j) => Kernel(t - active[j]))
                * weights * (weights.Minimum() >= 0 ? 1 : 0);
        }

        Vector<double> best = Enumerable.Range(1, (1 << Length) - 1).Select(Envelope)
            .Single(envelope => envelope.Zip(magnitudes).All(at => at.First >= at.Second - 1e-9));

        Assert.All(best.Zip(Solve(magnitudes, timescale)), at => Assert.Equal(at.First, at.Second, 1e-4));
    }

    [Theory]
    [InlineData(16)]
    [InlineData(300)]
    public void ItCoversTheSoundAndIsAProjection(double timescale)
    {
        float[] magnitudes = [.. Envelope(20_000, 300, 1).Times(White(20_000, 2)).Select(MathF.Abs)];

        float[] once = Solve(magnitudes, timescale), twice = Solve(once, timescale);

        Assert.All(once.Zip(magnitudes), at => Assert.True(at.First >= 0.9999 * at.Second));
        Assert.All(once.Zip(twice), at => Assert.Equal(1, at.Second / at.First, 0.01)); // D.2
    }

    [Fact]
    public void QuietSoundIsSolvedAsExactlyAsLoud()
    {
        float[] quiet = [.. White(4000, 3, 1e-6).Select(MathF.Abs)];

        float[] alone = Solve(quiet, 50);
        float[] beside = Solve([.. quiet, .. new float[1000], .. White(1000, 4).Select(MathF.Abs)], 50);

        Assert.All(alone.Zip(beside), at => Assert.Equal(1, at.Second / at.First, 0.002));
    }

    private static float[] Solve(float[] magnitudes, double timescale) =>
        [.. ConvexEnvelope.Solve(magnitudes, timescale, default).Select(value => (float)value)];
}

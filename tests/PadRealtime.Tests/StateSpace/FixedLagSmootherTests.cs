using PadRealtime.Numerics;
using PadRealtime.StateSpace;
using Mask = System.Numerics.Vector<int>;

namespace PadRealtime.Tests.StateSpace;

[Trait("Kind", "Vector")]
public class FixedLagSmootherTests
{
    private const int Steps = 120;
    private const double Mean = -3;

    [Theory]
    [InlineData(0, 8)]
    [InlineData(1, 3)]
    [InlineData(18, 30)]
    [InlineData(100, 30)]
    [InlineData(100, 3000)]
    public void EveryLaggedValueMatchesADenseSolve(int lag, double lengthScale)
    {
        // Each lane has its own data, prior variance and noise, and a gap.
        var random = new Random(lag);
        double[][] values = Table((_, _) => random.Gaussian());
        double[][] precisions = Table((lane, t) => t is >= 90 and < 105 ? 0 : (1 + (10 * lane)) * random.NextDouble());
        Floats variance = Lanes.Gather(0, Floats.Count, lane => 0.5 + (0.25 * lane));

        var model = new Matern52(lengthScale);
        var smoother = new FixedLagSmoother(lag);
        MaternFilter filter = default;
        filter.Restart(Mask.AllBitsSet, new Floats((float)Mean), variance, new Floats((float)Mean), variance);
        for (int t = 0; t < Steps; t++)
        {
            filter.Predict(model, new Floats((float)Mean), variance);
            Floats precision = Lanes.Gather(0, Floats.Count, lane => precisions[lane][t]);
            Floats value = Lanes.Gather(0, Floats.Count, lane => Mean + values[lane][t]);
            Correction correction = filter.Weigh(precision * (value - filter.M0), precision);
            filter.Update(correction);
            smoother.Step(model, correction, Mask.Zero, filter);
        }

        for (int lane = 0; lane < Floats.Count; lane++)
        {
            var (mean, covariance) = DenseGp.Posterior(
                DenseGp.Matern52(Steps, lengthScale) * variance[lane],
                precisions[lane],
                [.. values[lane].Zip(precisions[lane], (value, precision) => value * precision)]);
            for (int age = 0; age <= lag; age++)
            {
                int t = Steps - 1 - age;
                Assert.Equal(Mean + mean[t], smoother.At(age).Mean[lane], 1e-4);
                Assert.Equal(1, smoother.At(age).Variance[lane] / covariance[t, t], 2e-3);
            }
        }
    }

    [Fact]
    public void ARestartCutsThePastOffFromTheFuture()
    {
        var model = new Matern52(30);
        var smoother = new FixedLagSmoother(10);
        MaternFilter filter = default;
        filter.Restart(Mask.AllBitsSet, Floats.One, Floats.One, Floats.Zero, Floats.One);
        smoother.Step(model, default, Mask.Zero, filter);
        Mask firstLane = System.Numerics.Vector.Equals(Mask.Indices, Mask.Zero);
        for (int t = 0; t < 10; t++)
        {
            filter.Predict(model, Floats.Zero, Floats.One);
            Correction correction = t == 0 ? default : filter.Weigh(new Floats(5) - filter.M0, Floats.One);
            filter.Update(correction);
            smoother.Step(model, correction, t == 0 ? firstLane : Mask.Zero, filter);
        }

        Assert.Equal(1, smoother.At(10).Mean[0]);
        Assert.True(smoother.At(10).Mean[1] > 4);
    }

    private static double[][] Table(Func<int, int, double> entry) =>
        MathNet.Numerics.LinearAlgebra.Matrix<double>.Build.Dense(Floats.Count, Steps, entry).ToRowArrays();
}

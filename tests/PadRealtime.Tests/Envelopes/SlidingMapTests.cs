using MathNet.Numerics.LinearAlgebra;
using PadRealtime.Envelopes;
using PadRealtime.Envelopes.GpPad;
using PadRealtime.Numerics;
using PadRealtime.Tests.StateSpace;

namespace PadRealtime.Tests.Envelopes;

[Trait("Kind", "Vector")]
public class SlidingMapTests
{
    private const int Cells = 160, CellsPerTimescale = 5, Lag = 25, Count = 30;
    private const double Variance = 2.25;

    [Fact]
    public void BumpsReproduceTheSquaredExponentialKernel()
    {
        Row here = default, there = default;
        for (double time = 3; time < 4; time += 0.13)
        {
            for (double gap = 0; gap < 5; gap += 0.17)
            {
                Bumps.Evaluate(time, here);
                Bumps.Evaluate(time + gap, there);
                int shift = (int)(Bumps.First(time + gap) - Bumps.First(time));
                double covariance = 0;
                for (int i = shift; i < Bumps.Reach; i++)
                {
                    covariance += here[i][0] * there[i - shift][0];
                }

                Assert.Equal(Math.Exp(-gap * gap / 2), covariance, 2e-4);
            }
        }
    }

    [Theory]
    [InlineData(GpPadSmoother.Mean, 0)]
    [InlineData(0, 0)]
    [InlineData(1, 0.1)]
    public void TheWindowedMapMatchesTheWholeSignalMap(float mean, double noise)
    {
        // Each lane has its own draw from the model, with a gap of missing cells.
        double[] counts = [.. Enumerable.Range(0, Cells).Select(t => t is >= 70 and < 78 ? 0.0 : Count)];
        float[][] power = [.. Enumerable.Range(0, Floats.Count).Select(lane =>
        {
            float[] x = SmoothProcess(Cells, CellsPerTimescale, lane), carrier = White(Cells * Count, 50 + lane);
            return Make(Cells, t => (Math.Pow(Softplus(mean + (Math.Sqrt(Variance) * x[t])), 2) + noise)
                * Math.Pow(carrier.Skip(t * Count).Take(Count).Rms(), 2));
        })];

        var map = new SlidingMap(mean);
        List<(Floats Value, Floats Slope, Floats Variance)> windowed = [];
        for (int t = 0; t < Cells; t++)
        {
            map.Open();
            map.ExtendTo(TimeOf(t), new Floats((float)Variance));
            Floats measured = Lanes.Gather(0, Floats.Count, lane => power[lane][t]);
            map.SetNewest(TimeOf(t), new Observation(measured, new Floats((float)counts[t]), new Floats((float)noise)));
            map.SlideTo(TimeOf(t - Lag) - 1);
            map.Improve();
            if (t >= Lag)
            {
                windowed.Add(map.At(TimeOf(t - Lag), Floats.Zero));
            }
        }

        foreach (int lane in (int[])[0, Floats.Count - 1])
        {
            var (whole, covariance) = WholeSignalMap(power[lane], counts, mean, noise);
            for (int t = 1; t < windowed.Count; t++)
            {
                // Within a tenth of the posterior's own standard deviation, everywhere.
                double deviation = Math.Sqrt(covariance[t, t]);
                Assert.Equal(mean + whole[t], windowed[t].Value[lane], 0.1 * deviation);
                Assert.Equal(1, Math.Sqrt(windowed[t].Variance[lane]) / deviation, 0.05);
                Assert.Equal((whole[t + 1] - whole[t - 1]) * CellsPerTimescale / 2, windowed[t].Slope[lane], 0.15);
            }
        }
    }

    private static double TimeOf(int cell) => (double)cell / CellsPerTimescale;

    private static double Softplus(double x) => Math.Log(1 + Math.Exp(x));

    /// <summary>The thesis's objective (3.19, with 3.63's noise) on the exact kernel, by dense Newton steps.</summary>
    private static (Vector<double> Map, Matrix<double> Covariance) WholeSignalMap(
        float[] power, double[] counts, double mean, double noise)
    {
        Matrix<double> kernel =
            Matrix<double>.Build.Dense(Cells, Cells, (i, j) => Variance * Math.Exp(-Math.Pow(TimeOf(i - j), 2) / 2));
        (Vector<double> Map, Matrix<double> Covariance) fit = (Vector<double>.Build.Dense(Cells), kernel);
        for (double change = 1; change > 1e-4;)
        {
            double[] precisions = new double[Cells], weighted = new double[Cells];
            for (int t = 0; t < Cells; t++)
            {
                double x = mean + fit.Map[t], total = (Softplus(x) * Softplus(x)) + noise;
                double slope = Softplus(x) / (1 + Math.Exp(-x)) / total, ratio = power[t] / total;
                precisions[t] = counts[t] * slope * slope * (1 + ratio);
                weighted[t] = (precisions[t] * fit.Map[t]) + (counts[t] * slope * (ratio - 1));
            }

            Vector<double> previous = fit.Map;
            fit = DenseGp.Posterior(kernel, precisions, weighted);
            change = (fit.Map - previous).InfinityNorm();
        }

        return fit;
    }
}

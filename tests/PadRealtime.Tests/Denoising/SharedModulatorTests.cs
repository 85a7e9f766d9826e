using MathNet.Numerics.LinearAlgebra;
using PadRealtime.Denoising;
using PadRealtime.Numerics;
using PadRealtime.Spectral;
using PadRealtime.StateSpace;
using PadRealtime.Tests.StateSpace;

namespace PadRealtime.Tests.Denoising;

[Trait("Kind", "Vector")]
public class SharedModulatorTests
{
    private static readonly StftLayout Layout = new(48_000);
    private static readonly Bands Bands = new(Layout);

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(4)]
    public void AModulatorsSmootherMatchesADenseSolve(int lag)
    {
        const int Steps = 40;
        const float Noise = 2;
        Floats decay = Lanes.Gather(0, Floats.Count, lane => 0.5 + (0.03 * lane));
        float[] drives = [.. White(Steps, 1).Select(x => MathF.Exp(x))], values = White(Steps, 2, rms: 2);
        var smoother = new RippleSmoother(count: 2, lag);
        Floats re = default, im = default;
        for (int t = 0; t < Steps; t++)
        {
            (re, im) = (new Floats(values[t]), new Floats(-values[t]));
            smoother.Update(1, decay, new Floats(drives[t]), new Floats(Noise), ref re, ref im);
            smoother.Advance();
        }

        for (int lane = 0; lane < Floats.Count; lane++)
        {
            double a = decay[lane];
            Matrix<double> root = Matrix<double>.Build.Dense(
                Steps, Steps, (t, s) => s > t ? 0 : Math.Pow(a, t - s) * Math.Sqrt(drives[s]));
            var (mean, _) = DenseGp.Posterior(
                root * root.Transpose(),
                [.. values.Select(_ => 1.0 / Noise)],
                [.. values.Select(v => v / (double)Noise)]);
            Assert.Equal(mean[Steps - 1 - lag], re[lane], 1e-5);
            Assert.Equal(-mean[Steps - 1 - lag], im[lane], 1e-5);
        }
    }

    [Fact]
    public void HarmonicsComeThroughAndTheRippleOfNoiseDoesNot()
    {
        // A level, a formant and a run of harmonics, under as much scatter as noise gives a spectrum.
        float[] truth = Make(
            Bands.Count, k => 3 + Math.Cos(k / 20.0) + (2 * Math.Cos(k * 0.7) * Math.Exp(-Math.Pow(k / 200.0, 2))));
        var modulators = new SharedModulators(Layout, Bands, lag: 1);
        var frame = new BandArray(Bands.Count);
        for (int t = 0; t < 30; t++)
        {
            truth.Plus(White(Bands.Count, t, rms: 0.75)).CopyTo(frame.Values);
            modulators.Step(frame);
        }

        Assert.InRange(modulators.Envelope.Values.ToArray().Zip(truth, (a, b) => a - b).Rms(), 0, 0.75 / 3);
    }

    [Theory]
    [InlineData(8_000)]
    [InlineData(22_050)]
    [InlineData(44_100)]
    [InlineData(192_000)]
    public void AFlatSpectrumStaysFlatToItsEdges(int rate)
    {
        var layout = new StftLayout(rate);
        var bands = new Bands(layout);
        var modulators = new SharedModulators(layout, bands, lag: 2);
        var frame = new BandArray(bands.Count);
        for (int t = 0; t < 20; t++)
        {
            frame.Values.Fill(6);
            modulators.Step(frame);
        }

        Assert.All(modulators.Envelope.Values.ToArray(), value => Assert.Equal(6, value, 0.05));
    }
}

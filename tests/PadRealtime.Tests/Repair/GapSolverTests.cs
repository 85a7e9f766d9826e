using MathNet.Numerics.LinearAlgebra;
using PadRealtime.Filterbanks;
using PadRealtime.Numerics;
using PadRealtime.Repair;

namespace PadRealtime.Tests.Repair;

[Trait("Kind", "Vector")]
public sealed class GapSolverTests
{
    private const int Rate = 8000, Size = 256;

    /// <summary>The frequency, in radians, at each place of the transform, read from the phase of a delay.</summary>
    private static double[] Frequencies(RingFft fft)
    {
        double[] ring = new double[Size];
        ring[1] = 1;
        fft.Forward(ring);
        return [.. Enumerable.Range(0, Size / 2).Select(k => -Math.Atan2(ring[k + (Size / 2)], ring[k]))];
    }

    [Fact]
    public void TheRingTransformIsADftAtHalfBinsAndInverts()
    {
        var fft = new RingFft(2 * Size);
        double[] samples = [.. White(Size, seed: 1).Select(x => (double)x)], ring = [.. samples];
        double[] frequencies = Frequencies(fft);

        fft.Forward(ring);
        Assert.All(frequencies.Select(Math.Abs).Order(), (w, k) => Assert.Equal(Math.Tau * (k + 0.5) / Size, w, 1e-12));
        Assert.All(frequencies, (w, k) =>
            Assert.Equal(samples.Select((x, n) => x * Math.Cos(w * n)).Sum(), ring[k], 1e-9));
        fft.Inverse(ring);
        Assert.Equal(samples, ring, (a, b) => Math.Abs(a - b) < 1e-12);
    }

    [Fact]
    public void LevinsonMatchesADenseSolve()
    {
        double[] column = [.. Enumerable.Range(0, 23).Select(lag => Math.Pow(0.9, lag) * Math.Cos(lag))];
        double[] y = [.. White(23, seed: 2).Select(x => (double)x)], x = new double[23];

        new Levinson(30).Solve(column, y, x);

        Matrix<double> matrix = Matrix<double>.Build.Dense(23, 23, (i, j) => column[Math.Abs(i - j)]);
        Assert.Equal(matrix.Solve(Vector<double>.Build.Dense(y)), x, (a, b) => Math.Abs(a - b) < 1e-10);
    }

    /// <summary>The two differ only beyond the window's ends, and by the solver's tolerance.</summary>
    [Theory]
    [InlineData(0.05, false)]
    [InlineData(0.05, true)]
    [InlineData(150, false)]
    [InlineData(150, true)]
    public void TheFillIsTheKalmanSmoothersPosteriorMean(double bandwidth, bool hasSeveralRuns)
    {
        var fft = new RingFft(Size);
        double[] frequencies = [.. Frequencies(fft).Select(Math.Abs)];
        double[] variances = [.. frequencies.Select(w =>
            new Resonator(false, 0.4, 0.95, 1).SpectrumAt(Math.SinCos(w)).Power / frequencies.Length)];
        var bank = ProbabilisticBank.Phasors(
            Rate,
            frequencies.Zip(variances, (w, variance) => new BankBand(w * Rate / Math.Tau, bandwidth, variance)),
            DenseBank.NoiseShare * variances.Sum());
        float[] samples = BandNoise(Size / 2, 500, 400, Rate, seed: 3);
        Damage[] marks = new Damage[samples.Length];
        marks.AsSpan(55, 10).Fill(Damage.Missing);
        marks.AsSpan(67, hasSeveralRuns ? 6 : 0).Fill(Damage.Missing);
        double[] expected = bank.Smooth(Make(marks.Length, t => marks[t] == 0 ? samples[t] : double.NaN)).Signal();

        var dense = new DenseBank(fft, Size, Math.Exp(-Math.PI * bandwidth / Rate));
        dense.SetVariances(variances);
        double[] window = [.. samples.Select((x, t) => marks[t] == 0 ? x : 0.0)];
        new GapSolver(dense, Size).Solve(window, marks);

        Assert.Equal(expected, window, (a, b) => Math.Abs(a - b) < (hasSeveralRuns ? 1e-3 : 1e-4));
    }
}

using PadRealtime.Filterbanks;
using PadRealtime.Repair;
using PadRealtime.Spectral;
using PadRealtime.Tests.Numerics;

namespace PadRealtime.Tests.Repair;

[Trait("Kind", "Vector")]
public sealed class GapSolverTests
{
    private const int Rate = 8000, Size = 256;

    /// <summary>The two differ only beyond the window's ends, and by the solver's tolerance.</summary>
    [Theory]
    [InlineData(0.05, false)]
    [InlineData(0.05, true)]
    [InlineData(150, false)]
    [InlineData(150, true)]
    public void TheFillIsTheKalmanSmoothersPosteriorMean(double bandwidth, bool hasSeveralRuns)
    {
        var fft = new RingFft(Size);
        double[] frequencies = [.. RingFftTests.Frequencies(fft, Size).Select(Math.Abs)];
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

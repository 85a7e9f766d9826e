using MathNet.Numerics.LinearAlgebra;
using PadRealtime.Analysis;
using PadRealtime.Analysis.Coloured;
using PadRealtime.Engine;
using PadRealtime.Spectral;

namespace PadRealtime.Tests.Analysis;

/// <summary>GP-PAD(2) and SP-PAD on known envelopes and spectra, and their parts against plain algebra.</summary>
public class ColouredTests
{
    private const int Rate = 16000, Length = 5 * Rate;

    private static readonly StreamFormat Mono = new(Rate, 1);
    private static readonly float[] Truth =
        [.. SmoothProcess(Length, 0.06 * Rate, 1).Select(x => 0.02f * MathF.Log(1 + MathF.Exp(2 * x)))];

    private static readonly float[] Band = BandNoise(Length, 1000, 200, Rate, 4);

    public static TheoryData<DemodulationMethod> Methods => [DemodulationMethod.GpPad2, DemodulationMethod.SpPad];

    [Theory]
    [MemberData(nameof(Methods))]
    public void ItBeatsGpPad1OnColouredCarriersAndMatchesItOnOthers(DemodulationMethod method)
    {
        (float[], double)[] cases =
            [(Band, 6), (Buzz(Length, 110, Rate), -2), (White(Length, 2), -1), (Tone(Length, 440, Rate), -2)];
        foreach ((float[] carrier, double leastGain) in cases)
        {
            float[] sound = Truth.Times(carrier);
            EnvelopeEstimate estimate = new Demodulator { Method = method }.Demodulate(sound, Mono);
            Assert.InRange(Score(estimate) - Score(new Demodulator().Demodulate(sound, Mono)), leastGain, 20);
            Assert.InRange(estimate.Parameters!.TimescaleMs, 50, 72);
            Assert.InRange(Coverage(estimate), 0.88, 1);
        }
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void GapsNoiseAndChannelsAreHandled(DemodulationMethod method)
    {
        var demodulator = new Demodulator { Method = method };
        float[] sound = Truth.Times(Band), holed = Make(Length, i => i % 7000 < 6200 ? sound[i] : double.NaN);
        EnvelopeEstimate filled = demodulator.Demodulate(holed, Mono);
        Assert.InRange(Score(filled), 17, 40);
        Assert.InRange(Coverage(filled), 0.85, 1);

        float[] noisy = sound.Plus(White(Length, 9, 0.02));
        double told = Score((demodulator with { NoiseRms = 0.02 }).Demodulate(noisy, Mono));
        Assert.InRange(told - Score(demodulator.Demodulate(noisy, Mono)), 3, 30);

        float[] other = Truth.Times(BandNoise(Length, 1000, 200, Rate, 5));
        float[] stereo = Make(2 * Length, i => (i % 2 == 0 ? sound : other)[i / 2]);
        Assert.InRange(Score(demodulator.Demodulate(stereo, new StreamFormat(Rate, 2))), 22, 40);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void AFaintBurstOfAnotherColourIsNotTakenForALoudOne(DemodulationMethod method)
    {
        float[] scrape = White(Length, 6, 0.2).Times(Make(Length, i => i / 500 == 40 ? 1 : 0));
        EnvelopeEstimate estimate = new Demodulator { Method = method }.Demodulate(Band.Plus(scrape), Mono);
        Assert.InRange(estimate.ToArray().Max(), 0.9, 2.2);
    }

    [Fact]
    public void SpPadFindsThePeaksOfBothSpectra()
    {
        static double Sine(double hertz, int i) => Math.Sin(Math.Tau * hertz * i / Rate);
        float[] tones = Make(Length, i => Sine(400, i) + (0.75 * Sine(1175, i)));
        float[] sound = Make(Length, i => 3 + Sine(11, i) + Sine(15, i)).Times(tones);
        EnvelopeEstimate estimate = new Demodulator { Method = DemodulationMethod.SpPad }.Demodulate(sound, Mono);
        PowerSpectrum carrier = estimate.CarrierSpectrum!, modulator = estimate.ModulatorSpectrum!;
        Assert.InRange(Snr(Make(Length, i => 0.884 * (3 + Sine(11, i) + Sine(15, i))), estimate.ToArray()), 25, 60);
        Assert.Equal(400, Peak(carrier, 0, 8000), 0.5);
        Assert.Equal(1175, Peak(carrier, 600, 8000), 0.5);
        Assert.Equal(1, carrier.Density.Sum() * carrier.BinHertz, 0.02);
        Assert.Equal(11, Peak(modulator, 1, 13), 0.2);
        Assert.Equal(15, Peak(modulator, 13, 40), 0.2);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void AnySoundGivesOrderedFiniteIntervals(DemodulationMethod method)
    {
        float[][] sounds = [new float[500], Make(500, _ => 0.3), White(16, 1), White(100, 1, 1e-20),
            Tone(4000, 1000, Rate), Make(4000, i => i == 900 ? 1 : 0), Make(4000, i => 1 - (2 * (i % 2))),
            .. Enumerable.Range(1, 4).Select(seed => Chaos(6000, seed))];
        foreach (float[] sound in sounds)
        {
            EnvelopeEstimate estimate = new Demodulator { Method = method }.Demodulate(sound, Mono);
            Assert.All(Enumerable.Range(0, sound.Length).Select(estimate.AtFrame), point =>
                Assert.True(point.Lower <= point.Envelope && point.Envelope <= point.Upper && point.Upper < 1e30));
            Assert.All(estimate.CarrierSpectrum?.Density ?? [], density => Assert.InRange(density, 0, 1e30));
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void TheGradientMatchesFiniteDifferences(bool isStudent)
    {
        const int Hop = 45, Frames = 3000;
        float[] samples = Make(Frames, i => i / 100 == 7 ? double.NaN : Band[i]);
        var likelihood = new CarrierLikelihood(new Sound(samples, new StreamFormat(2000, 1)));
        double[] levels = [.. White((Frames / Hop) + 1, 3, 0.05)], gradient = new double[levels.Length];
        likelihood.SetLevels(new double[levels.Length], Hop);
        likelihood.Learn(0);
        if (isStudent)
        {
            likelihood.Prior.BecomeStudent();
        }

        likelihood.Cost(levels, Hop, gradient);
        for (int cell = 0; cell < levels.Length; cell++)
        {
            double CostAt(double move) => likelihood.Cost(
                [.. levels.Select((level, i) => i == cell ? level + move : level)], Hop, new double[levels.Length]);
            Assert.Equal((CostAt(0.005) - CostAt(-0.005)) / 0.01, gradient[cell], 0.3 + Math.Abs(gradient[cell] / 100));
        }
    }

    [Fact]
    public void TheMissingCarrierIsTheGaussianConditionalMean()
    {
        const int Size = 128, Frames = 100;
        var fft = new RealFft(Size);
        var sound = new Sound(Make(Frames, i => i / 10 == 4 ? double.NaN : 10 * Band[i + 999]), Mono);
        var ring = new CarrierRing(sound, 0, fft, new Spectrum(fft.PaddedBins));
        static double Variance(int k) => 1 / (1.05 - Math.Cos(Math.Tau * k / Size));
        ring.Divide(Make(Frames, _ => 1));
        ring.Fill(Make(fft.PaddedBins, k => k < fft.Bins ? 1 / Variance(k) : 0));

        int[] all = [.. Enumerable.Range(0, Size)], seen = [.. all.Where(i => ring.IsObserved[i])];
        double[] kernel = [.. all.Select(lag => all.Average(k => Variance(k) * Math.Cos(Math.Tau * k * lag / Size)))];
        Matrix<double> Covariance(int[] rows) =>
            Matrix<double>.Build.Dense(rows.Length, seen.Length, (i, j) => kernel[Math.Abs(rows[i] - seen[j])]);
        Vector<double> observed = Vector<double>.Build.Dense(seen.Length, i => ring.Values[seen[i]]);
        Vector<double> mean = Covariance(all) * Covariance(seen).Solve(observed);
        Assert.All(all, i => Assert.Equal(mean[i], ring.Values[i], 0.3));
    }

    private static double Score(EnvelopeEstimate estimate) => Snr(Truth, estimate.ToArray());

    private static double Coverage(EnvelopeEstimate estimate) => Enumerable.Range(0, Length)
        .Average(i => estimate.AtFrame(i) is var point && point.Lower <= Truth[i] && Truth[i] <= point.Upper ? 1 : 0);

    private static double Peak(PowerSpectrum spectrum, double from, double to) => spectrum.Density
        .Select((density, k) => (Hertz: k * spectrum.BinHertz, Density: density))
        .Where(bin => bin.Hertz >= from && bin.Hertz < to).MaxBy(bin => bin.Density).Hertz;
}

using PadRealtime.Design.Spikes;

namespace PadRealtime.Design.Tests.Spikes;

public sealed class SpikeEncoderTests
{
    private const int Rate = 8000;

    [Theory]
    [InlineData(1, 20)]
    [InlineData(2, 3)]
    [InlineData(3, 33)]
    public void ItPicksWhatAnExhaustivePursuitPicks(int seed, int bands)
    {
        const int Margin = 900;
        var encoder = new SpikeEncoder(Rate, bands);
        float[] sound = White(600, seed, rms: 0.1).Times(Envelope(600, 100, seed));
        double[] residual = [.. new double[Margin], .. sound, .. new double[Margin + 100]];
        double[][] atoms = [.. encoder.Atoms.Select(atom => Atom(atom.Hertz, Rate))];
        double[] norms = [.. atoms.Select(atom => Math.Sqrt(atom.Sum(x => x * x)))];

        Spike[] spikes = encoder.Encode(sound, 20).Spikes;

        Assert.Equal(20, spikes.Length);
        foreach (Spike spike in spikes)
        {
            (int band, int onset) = Enumerable.Range(0, bands)
                .SelectMany(k => Enumerable.Range(0, residual.Length - Margin).Select(n => (k, n)))
                .MaxBy(place => Math.Abs(Correlation(place.k, place.n)));
            double amplitude = Correlation(band, onset) / norms[band];
            Numerics.Spans.AddScaled(residual.AsSpan(onset, atoms[band].Length), -amplitude, atoms[band]);

            Assert.Equal((encoder.Atoms[band].Hertz, (double)(onset - Margin) / Rate), (spike.Hertz, spike.Seconds));
            Assert.Equal(1, spike.Amplitude / amplitude, 0.001);
        }

        double Correlation(int band, int onset) =>
            Numerics.Spans.Dot(atoms[band], residual.AsSpan(onset)) / norms[band];
    }

    [Theory]
    [InlineData(8000, 1)]
    [InlineData(44_100, 1e-12f)]
    [InlineData(192_000, 100)]
    public void KnownAtomsAreFoundAndNothingElse(int rate, float scale)
    {
        var encoder = new SpikeEncoder(rate);
        Spike[] truth =
        [
            new(0.1, encoder.Atoms[255].Hertz, 0.03f * scale),
            new(0.01, encoder.Atoms[0].Hertz, -0.02f * scale),
            new(0.2, encoder.Atoms[100].Hertz, 0.01f * scale),
        ];

        Spike[] found = encoder.Encode(new SpikeCode(rate, rate / 4, truth).Render(rate), 10).Spikes;

        Assert.Equal(truth.Select(spike => spike.Hertz), found.Select(spike => spike.Hertz));
        Assert.All(truth.Zip(found), pair =>
        {
            Assert.Equal(pair.First.Seconds, pair.Second.Seconds, 1e-9);
            Assert.Equal(1, pair.Second.Amplitude / pair.First.Amplitude, 0.001);
        });
    }

    [Fact]
    public void AShorterCodeIsTheStartOfALongerOneThatLeavesLess()
    {
        var encoder = new SpikeEncoder(Rate, 24);
        float[] sound = Buzz(2000, 220, Rate);

        (SpikeCode few, SpikeCode many) = (encoder.Encode(sound, 32), encoder.Encode(sound, 256));

        Assert.Equal(few.Spikes, many.Spikes[..32]);
        Assert.InRange(many.Snr(sound) - few.Snr(sound), 3, 100);
        Assert.Equal(Snr(sound, many.Render(Rate)), many.Snr(sound), 0.01);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(float.NaN)]
    [InlineData(float.Epsilon)]
    public void SilenceHasNoSpikes(float sample)
    {
        SpikeCode code = new SpikeEncoder(Rate).Encode(Make(100, _ => sample), 8);

        Assert.Empty(SpikeJson.Read(SpikeJson.Write(code)).Spikes);
        Assert.Equal(new float[100], code.Render(Rate));
    }

    [Fact]
    public void AnySoundGivesACodeThatCanBeStored()
    {
        var encoder = new SpikeEncoder(Rate, 32);
        foreach (float[] sound in (float[][])[[1], Make(500, _ => 9e5), Chaos(3000, 1), Chaos(3000, 2)])
        {
            SpikeCode code = encoder.Encode(sound, 100);

            Assert.NotEmpty(code.Spikes);
            Assert.Equal(code.Spikes, SpikeJson.Read(SpikeJson.Write(code)).Spikes);
        }
    }

    [Fact]
    public void TheKeptSampleIsWrittenAsItWasRead() =>
        Assert.Equal(Json.Plain(Sample), Json.Plain(SpikeJson.Write(SpikeJson.Read(Sample))));

    [Theory]
    [InlineData(16_000)]
    [InlineData(48_000)]
    public void TheKeptSamplePlaysItsFormulaAtAnyRate(int rate)
    {
        float[] truth = Make(rate / 4, i => (0.02 * Formula(1000, ((double)i / rate) - 0.05))
            - (0.01 * Formula(440, ((double)i / rate) + 0.002)));

        Assert.InRange(Snr(truth, new SpikePlayer(SpikeJson.Read(Sample)).Run(new float[rate / 4], rate)), 60, 200);
    }

    [Theory]
    [InlineData("\"version\": 1", "\"version\": 2", "newer release")]
    [InlineData("16000", "16000.5", "sampleRate must be a whole number")]
    [InlineData("4000", "4000000", "frames")]
    [InlineData("440", "0", "spikes[1].hz")]
    [InlineData("0.05", "1e9", "spikes[0].seconds")]
    [InlineData("0.02", "1e30", "spikes[0].amplitude")]
    public void ABadFieldIsNamed(string good, string bad, string cause) => Assert.Contains(
        cause,
        Assert.Throws<FormatException>(() => SpikeJson.Read(Sample.Replace(good, bad))).Message,
        StringComparison.Ordinal);

    private static string Sample => Kept.Text("Spikes/version1.json");

    private static double[] Atom(float hertz, int rate) =>
        [.. Enumerable.Range(0, (int)(20 * rate / Decay(hertz))).Select(i => Formula(hertz, (double)i / rate))];

    private static double Decay(double hertz) => Math.Tau * 1.019 * 24.7 * (1 + (0.00437 * hertz));

    private static double Formula(double hertz, double t) => t < 0
        ? 0
        : Math.Sqrt(Math.Pow(2 * Decay(hertz), 7) / 360) * t * t * t * Math.Exp(-Decay(hertz) * t)
            * Math.Cos(Math.Tau * hertz * t);
}

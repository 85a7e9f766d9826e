using System.Numerics;
using System.Runtime.Intrinsics;
using PadRealtime.Design.Voices;

namespace PadRealtime.Design.Tests.Voices;

public sealed class KernelSpaceTests
{
    private static readonly VoiceModel Model = new(
        [.. new[] { (200, 3), (230, 8), (290, 1) }.Select(note => new VoiceNote(
            note.Item1, 0.1f, [.. Enumerable.Range(0, note.Item2).Select(cycle => White(256, note.Item1 + cycle))]))],
        new(Frequency: 2, Phase: 0.004f, Lag: 0.8f, Amplitude: 1.2f));

    [Fact]
    public void TheDensityOfEverySubsetOfSignalsIsTheSumOfAllKernels()
    {
        (var space, var random) = (new KernelSpace(Model), new Random(1));
        for (int trial = 0; trial < 96; trial++)
        {
            float? Signal(int bit, double value) => (trial & bit) == 0 ? null : (float)value;
            var point = new KernelPoint(
                Signal(1, random.Next(150, 400)),
                Signal(2, trial switch { < 16 => 0.001, < 32 => 0.999, _ => random.NextDouble() }),
                Signal(4, random.NextDouble() - 0.5),
                Signal(8, random.NextDouble() - 0.5));

            Assert.Equal(1, space.Density(point) / Sum(point), 2e-3);
        }
    }

    [Fact]
    public void TheMeanThePeakAndTheDrawsAreThoseOfTheConditionalDensity()
    {
        (double Amplitude, double Density)[] grid = [.. Enumerable.Range(-40, 81)
            .Select(i => (i / 5.0, Sum(new(220, 0.3, 0.4f, i / 5f))))];
        double Expected(Func<double, double> of) =>
            grid.Sum(at => of(at.Amplitude) * at.Density) / grid.Sum(at => at.Density);
        (var space, var random) = (new KernelSpace(Model), new Random(1));
        space.Tune(220);
        KernelSlice slice = space.Near(0.3).Given(0.4f);
        slice.Weigh();
        float[] draws = Make(50_000, _ => slice.Draw(random.NextSingle(), (float)random.Gaussian()));
        float peak = slice.PeakNear(2);

        Assert.Equal(Expected(a => a), space.Mean(0.3, 0.4f), 1e-3);
        Assert.InRange(Sum(new(220, 0.3, 0.4f, peak)), grid.Max(at => at.Density), 1);
        Assert.Equal(1, Sum(new(220, 0.3, 0.4f, peak - 0.1f)) / Sum(new(220, 0.3, 0.4f, peak + 0.1f)), 1e-4);
        Assert.Equal(Expected(a => a), draws.Average(), 0.02);
        Assert.Equal(Math.Sqrt(Expected(a => a * a)), draws.Rms(), 0.02);
    }

    [Fact]
    public void BothVectorWidthsGiveTheSameSums()
    {
        HeardNote[] notes = [.. Model.Notes.Select(note => new HeardNote(KernelRows.Of(note), -1, note.Hertz / 2e4))];
        KernelSlice[] slices = [new KernelLanes<Vector<float>>(Model), new KernelLanes<Vector512<float>>(Model)];
        var random = new Random(1);
        for (int trial = 0; trial < 200; trial++)
        {
            (double phase, float lag) = (random.NextDouble(), (float)random.Gaussian());
            float[][] sums = [.. slices.Select(slice =>
            {
                slice.Gather(notes, phase, 0.006);
                slice.Given(lag);
                return (float[])[slice.Weigh(), slice.Strength(1), slice.Mean(notes, phase, 0.006, lag)];
            })];
            Assert.Equal(sums[0], sums[1], (a, b) => Math.Abs(a - b) < 1e-5);
        }
    }

    [Fact]
    public void TheGreedyPlayerFollowsTheConditionalMeanOfItsOwnPast()
    {
        // Two notes of unlike shapes, so that the lag signal has something to choose between.
        static VoiceNote Note(int hertz, int k) => new(
            hertz, 0.1f, [Make(256, i => Math.Sin(Math.Tau * i / 256) + Math.Cos(Math.Tau * k * i / 256))]);
        var model = new VoiceModel([Note(400, 2), Note(625, 3)], new(4, 0.004f, 1, 1));
        float[] truth = new float[96 * 12];
        for (int i = 0; i < truth.Length; i++)
        {
            var point = new KernelPoint(500, i % 96 / 96.0, i < 24 ? null : truth[i - 24]);
            truth[i] = (float)(Sum(model, point, a => a) / Sum(model, point, _ => 1));
        }

        float[] sound = new VoicePlayer { Model = model }.With("hz=500").Run(new float[9600], 48_000);
        Assert.All(Enumerable.Range(1, 8), k => Assert.Equal(
            0.1 * TextureSounds.AmplitudeAt(truth[^96..], 500 * k, 48_000),
            TextureSounds.AmplitudeAt(sound[^96..], 500 * k, 48_000),
            1e-4));
    }

    [Fact]
    public void TheBestOfMoreParticlesIsNearerThePeak()
    {
        var space = new KernelSpace(Model);
        KernelSlice slice = space.Near(0.3);
        float peak = slice.Given(0.4f).PeakNear(0);
        double Miss(int particles)
        {
            var filter = new ParticleFilter(particles, longestLag: 3, seed: 1);
            return Make(300, _ => filter.Step(slice, 0.4f, 3) - peak).Rms();
        }

        Assert.InRange(Miss(64), 0.001, Miss(4) / 8);
    }

    private static double Sum(KernelPoint point) => Sum(Model, point, _ => 1);

    /// <summary>Equation 9 over every kernel, each times a function of its amplitude.</summary>
    private static double Sum(VoiceModel model, KernelPoint point, Func<double, double> factor) => model.Notes.Average(
        note => note.Cycles.Average(cycle => Enumerable.Range(0, 256).Average(i => factor(cycle[i])
            * Normal(point.Hertz is { } hertz ? 12 * Math.Log2(hertz / note.Hertz) : null, model.Widths.Frequency)
            * Normal(point.Phase is { } phase ? Math.IEEERemainder(phase - (i / 256.0), 1) : null, model.Widths.Phase)
            * Normal(point.Lag - cycle[(i + 192) % 256], model.Widths.Lag)
            * Normal(point.Amplitude - cycle[i], model.Widths.Amplitude))));

    private static double Normal(double? distance, double width) =>
        distance is { } d ? MathNet.Numerics.Distributions.Normal.PDF(0, width, d) : 1;
}

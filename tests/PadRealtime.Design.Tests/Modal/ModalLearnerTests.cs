using PadRealtime.Design.Modal;
using PadRealtime.Engine;
using PadRealtime.Threading;

namespace PadRealtime.Design.Tests.Modal;

public sealed class ModalLearnerTests
{
    private const int Rate = 22_050;

    [Theory]
    [InlineData(0, new double[] { 300, 4, 689.2, 8, 1121.2, 12 })]
    [InlineData(1e-3, new double[] { 300, 4, 689.2, 8, 1121.2, 12 })]
    [InlineData(0, new double[] { 220, 6, 1500, 6, 4000, 6 })] // A fading force would fit this as well.
    [InlineData(1e-4, new double[] { 500, 40, 1300, 90, 3100, 150 })]
    [InlineData(1e-4, new double[] { 440, 3, 444, 5, 1200, 7 })]
    [InlineData(1e-4, new double[] { 1000, 5, 1040, 9, 5000, 20 })]
    public void AStrikesDecayBelongsToItsModes(double noise, double[] truth)
    {
        (double Hertz, double Damping)[] modes = [.. truth.Chunk(2).Select(mode => (mode[0], mode[1]))];
        ModalModel model = Learn(Struck(1.2, 0.1, modes).Plus(White((int)(1.2 * Rate), seed: 1, noise)));

        Assert.Equal(modes.Length, model.Modes.Count);
        foreach ((int index, (double hertz, double damping)) in modes.Index())
        {
            Assert.Equal(hertz, model.Modes[index].Hertz, 0.1 + (damping / 50));
            Assert.Equal(damping, model.Modes[index].Damping, 0.05 * damping);
            Assert.Equal(0.2 / (index + 1), model.Modes[index].Level, 0.3 * 0.2 / (index + 1));
        }

        Assert.InRange(model.Excitation.Take(10).Sum() / model.Excitation.Sum(), 0.99, 1.001);
    }

    [Fact]
    public void ASecondStrikeIsASecondBurst()
    {
        (double, double)[] modes = [(410, 9), (1130, 14), (2570, 25)];
        ModalModel model = Learn(Struck(1.2, 0, modes).Plus(Struck(1.2, 0.6, modes)));

        Assert.Equal([410, 1130, 2570], model.Modes.Select(mode => Math.Round(mode.Hertz)));
        Assert.Equal(0.5, model.Excitation.Take(295..310).Sum() / model.Excitation.Sum(), 0.1);
    }

    [Fact]
    public void ANotesForceLastsAsLongAsItIsBlown()
    {
        // Blown for 0.5 s: each mode rises, and then falls, at its own damping.
        (double Hertz, double Damping)[] modes = [(260, 15), (780, 30), (1300, 60)];
        ModalModel model = Learn(Make(Rate, i => modes.Sum(mode =>
        {
            double time = (double)i / Rate;
            double level = Math.Exp(-mode.Damping * Math.Max(0, time - 0.5)) - Math.Exp(-mode.Damping * time);
            return 0.1 * level * Math.Sin(Math.Tau * mode.Hertz * time);
        })));

        Assert.Equal(modes.Length, model.Modes.Count);
        Assert.All(modes.Zip(model.Modes), pair => Assert.Equal(1, pair.Second.Damping / pair.First.Damping, 0.1));
        Assert.InRange(model.Forces[20..230].Min(), 0.7, 1);
        Assert.InRange(model.Excitation.Skip(270).DefaultIfEmpty().Max(), 0, 0.05);
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(0.002, 0)]
    [InlineData(0.01, 0)]
    [InlineData(0.03, 0)]
    [InlineData(0, 0.5)]
    public void SidebandsAndSideLobesAreNotModes(double vibrato, double tremolo)
    {
        float[] note = Make(Rate, i =>
        {
            double time = (double)i / Rate, wobble = Math.Sin(Math.Tau * 6 * time);
            double phase = 330 * ((Math.Tau * time) + (vibrato * wobble / 6));
            return (1 + (tremolo * wobble)) * Enumerable.Range(1, 5).Sum(k => 0.1 / k * Math.Sin(k * phase));
        });

        ModeTrack[] tracks = ModeTracker.Track(note, Rate, 32, default);

        Assert.Equal(5, tracks.Length);
        foreach ((int index, ModeTrack track) in tracks.Index())
        {
            Assert.Equal(330 * (index + 1), track.Hertz, 0.2 * (index + 1));
            double level = 0.1 / (index + 1);
            Assert.All(track.Amplitudes[50..^50], amplitude => Assert.Equal(level, amplitude, (0.1 + tremolo) * level));
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void AClickAndAHissAddNoModes(int seed)
    {
        float[] noise = White(Rate, seed).Times(Make(Rate, i => 0.002 + (0.3 * Math.Exp(-300.0 * i / Rate))));

        ModeTrack[] tracks = ModeTracker.Track(Struck(1, 0, (700, 8), (1900, 15)).Plus(noise), Rate, 32, default);

        Assert.Equal([700, 1900], tracks.Select(track => Math.Round(track.Hertz)));
    }

    [Theory]
    [InlineData(1, 0, "silent")]
    [InlineData(0.01, 0.1, "too short")]
    [InlineData(10.1, 0.1, "limit of 10 s")]
    [InlineData(1, 0.1, "no mode")]
    public void WhatCannotBeLearntIsRefusedWithTheReason(double seconds, double noise, string reason)
    {
        var sound = new MemoryRecording(White((int)(seconds * Rate), seed: 1, noise), new(Rate, 1));
        Assert.Contains(reason, Assert.Throws<InvalidDataException>(() => ModalModel.Learn(sound)).Message);
    }

    [Fact]
    public void LearningCanBeCancelled() => Assert.Throws<OperationCanceledException>(
        () => ModalLearner.Learn(
            Struck(1, 0, (300, 5)), Rate, 8, 1, new ProgressScope(null, new CancellationToken(true))));

    /// <summary>Through its stored form, which must hold whatever is learnt.</summary>
    private static ModalModel Learn(float[] sound) =>
        ModalJson.Read(ModalJson.Write(ModalLearner.Learn(sound, Rate, 32, 1, default)));

    private static float[] Struck(double seconds, double at, params (double Hertz, double Damping)[] modes) =>
        Make((int)(seconds * Rate), i => ((double)i / Rate) - at is >= 0 and double time
            ? modes.Select((mode, k) =>
                0.2 / (k + 1) * Math.Exp(-mode.Damping * time) * Math.Sin(Math.Tau * mode.Hertz * time)).Sum()
            : 0);
}

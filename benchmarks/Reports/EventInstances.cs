using PadRealtime.Design.Events;

namespace PadRealtime.Benchmarks.Reports;

/// <summary>How like their recording new instances of an event are, and how fast they are learnt and played.</summary>
internal static class EventInstances
{
    private const int Seeds = 16;

    public static void Print(IEnumerable<Recording> recordings)
    {
        Table.Start(
            $"Two forces; each figure is the median of {Seeds} seeds, with the worst in brackets",
            "Recording", "Learning, s", "Level, dB", "Spectrum, dB", "Length", "Outline", "at `variation` 1");
        List<(string Name, EventModel Model)> models = [];
        foreach (Recording recording in recordings)
        {
            EventModel model = Timing.Timed(
                () => EventLearner.Learn(recording.Samples, recording.Rate, 2, EventMethod.Lfm, default),
                out double seconds);
            Table.Row([recording.Name, $"{seconds:F1}", .. Likeness(recording, model)]);
            models.Add((recording.Name, model));
        }

        (string name, EventModel fullest) = models.MaxBy(each => each.Model.Carriers.Sum(band => band.Tones.Length));
        float[] noise = White(20 * Timing.Rate, seed: 1, rms: 0.02);
        Table.Start(
            $"`{name}`, never at rest: one core, 48 kHz, blocks of 64 frames", ["Setting", .. Timing.BlockColumns]);
        foreach (string setting in (string[])["count=endless", "count=endless interval=0.05", "excite=on"])
        {
            Table.Row([$"`{setting}`", .. Timing.InBlocks(new EventPlayer { Model = fullest }.With(setting), noise)]);
        }
    }

    private static string[] Likeness(Recording recording, EventModel model)
    {
        int rate = recording.Rate;
        float[] truth = recording.Samples[(int)((long)model.StartSteps * rate / BandEnvelopes.Rate)..];
        float[][] instances = Play(""), fresh = Play("variation=1");
        double[] bands = BandEnergies(truth), shares = [.. bands.Select(energy => energy / bands.Sum())];
        return
        [
            Summary(instances, 0, "+0.0;-0.0;0.0", sound => 10 * Math.Log10(Energy(sound) / Energy(truth))),
            Summary(instances, 0, "F1", sound => BandEnergies(sound)
                .Select((energy, band) => shares[band] * Math.Abs(10 * Math.Log10((energy + 1e-12) / bands[band])))
                .Sum()),
            Summary(instances, 1, "F2", sound => Length(sound) / Length(truth)),
            Summary(instances, 1, "F2", Outline),
            Summary(fresh, 1, "F2", Outline),
        ];

        float[][] Play(string settings) => [.. Enumerable.Range(1, Seeds).Select(seed =>
            new EventPlayer { Model = model }.With($"seed={seed} {settings}").Run(new float[truth.Length], rate))];

        double[] BandEnergies(float[] sound) =>
            [.. Enumerable.Range(0, ErbBank.Bands).Select(new ErbBank(sound, rate).Read).Select(Energy)];

        double Outline(float[] sound) => MathNet.Numerics.Statistics.Correlation.Pearson(Levels(sound), Levels(truth));

        IEnumerable<double> Levels(float[] sound) => sound.Chunk(rate / 100).Select(piece => piece.Rms());
    }

    private static double Energy(float[] sound) => sound.Sum(sample => (double)sample * sample);

    /// <summary>The frames in which 95% of the energy arrives.</summary>
    private static double Length(float[] sound)
    {
        double left = 0.95 * Energy(sound);
        return sound.TakeWhile(sample => (left -= (double)sample * sample) > 0).Count();
    }

    private static string Summary(float[][] sounds, double ideal, string format, Func<float[], double> measure)
    {
        double[] values = [.. sounds.Select(measure).Order()];
        return $"{Text(values[values.Length / 2])} ({Text(values.MaxBy(value => Math.Abs(value - ideal)))})";

        string Text(double value) => value.ToString(format, System.Globalization.CultureInfo.InvariantCulture);
    }
}

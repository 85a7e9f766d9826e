using MathNet.Numerics.Statistics;
using PadRealtime.Design.Voices;
using PadRealtime.Numerics;
using PadRealtime.Spectral;

namespace PadRealtime.Benchmarks.Reports;

/// <summary>The experiment of Prince et al.: seen and unseen notes, against the size of the training set.</summary>
internal static class VoiceExperiment
{
    private const int Sets = 8, Excerpts = 20;

    /// <summary>Short enough that a vibrato does not put a recording out of step with a steady note.</summary>
    private const double ExcerptSeconds = 0.02;

    /// <summary>Prints the tables, and returns the model of all the notes.</summary>
    public static VoiceModel Print(Recording[] recordings)
    {
        static Note Learn(Recording each) => new(each, NoteLearner.Learn(each.Samples, each.Rate, default));
        Note[] notes = Timing.Timed(() => recordings.Select(Learn).ToArray(), out double seconds);
        Console.WriteLine($"Learning took {seconds / notes.Length:F2} CPU seconds a note.");

        Table.Start(
            "Euclidean distance / Pearson correlation / that of magnitude spectra / their distance in dB",
            "Notes learnt", "Greedy, seen", "Greedy, unseen", "Particle, seen", "Particle, unseen");
        Note[] shuffled = [.. notes];
        new Random(1).Shuffle(shuffled);
        for (int size = 1; size <= notes.Length; size++)
        {
            // Runs of one shuffled order, so that each set grows from the last and the notes are used equally.
            Note[][] sets = [.. Enumerable.Range(0, Math.Min(Sets, notes.Length))
                .Select(set => shuffled.Concat(shuffled).Skip(set).Take(size).ToArray())];
            Table.Row([$"{size}", .. Cells(notes, sets, "greedy"), .. Cells(notes, sets, "particle")]);
        }

        Table.Start("Each note from all the others", "Played by", "Scores");
        Note[] Others(Note note) => [.. notes.Where(other => !ReferenceEquals(other, note))];
        VoiceModel Without(Note note) => VoiceModel.Of(Others(note).Select(other => other.Learnt));
        Table.Row("A voice", Mean(notes.Select(note => note.Likeness(note.Play(Without(note), "greedy")))));
        Table.Row("The paper's blend", Mean(notes.Select(note => note.Likeness(
            note.Play(new VoiceModel(Without(note).Notes, Without(note).Widths), "greedy")))));
        Table.Row("The nearest note, repitched", Mean(notes.Select(note => note.Likeness(note.Repitched(
            Others(note).MinBy(other => VoiceModel.Semitones(other.Learnt.Hertz, note.Learnt.Hertz))!)))));
        Table.Row("The middle of the same recording", Mean(notes.Select(note => note.Likeness(note.Middle()))));
        Table.Row("A sine of the right pitch and level", Mean(notes.Select(note => note.Likeness(note.Sine()))));
        return VoiceModel.Of(notes.Select(note => note.Learnt));
    }

    private static string[] Cells(Note[] notes, Note[][] sets, string method)
    {
        ILookup<bool, double[]> bySeen = (
            from set in sets
            let model = VoiceModel.Of(set.Select(note => note.Learnt))
            from note in notes
            select (IsSeen: set.Contains(note), Score: note.Likeness(note.Play(model, method))))
            .ToLookup(each => each.IsSeen, each => each.Score);
        return [Mean(bySeen[true]), Mean(bySeen[false])];
    }

    private static string Mean(IEnumerable<double[]> scores) => string.Join(" / ", scores
        .SelectMany(score => score.Index())
        .GroupBy(each => each.Index, (_, column) => $"{column.Average(each => each.Item):F2}"));

    private static IEnumerable<double> Magnitudes(double[] excerpt)
    {
        var fft = new RealFft((int)BitOperations.RoundUpToPowerOf2((uint)excerpt.Length));
        (float[] re, float[] im) = (new float[fft.PaddedBins], new float[fft.PaddedBins]);
        double[] window = MathNet.Numerics.Window.Hann(excerpt.Length);
        fft.Forward(Make(fft.Size, i => i < excerpt.Length ? excerpt[i] * window[i] : 0), re, im);
        return re.Zip(im, (a, b) => double.Hypot(a, b));
    }

    private sealed record Note(Recording Recording, VoiceNote Learnt)
    {
        private int Length => (int)(ExcerptSeconds * Recording.Rate);

        /// <summary>An excerpt, and a period to shift it by.</summary>
        private int Span => Length + (int)(Recording.Rate / Learnt.Hertz) + 1;

        public float[] Play(VoiceModel model, string method) =>
            new VoicePlayer { Model = model, Pitch = { Value = Learnt.Hertz }, Method = { Text = method } }
                .Run(new float[(2 * Length) + Span], Recording.Rate)[^Span..];

        public float[] Middle() => Recording.Samples[(Recording.Samples.Length / 2)..][..Span];

        /// <summary>The middle of another's recording, played at the speed that gives this pitch.</summary>
        public float[] Repitched(Note other)
        {
            double[] sound = [.. other.Recording.Samples.Select(sample => (double)sample)];
            double step = Learnt.Hertz / other.Learnt.Hertz * other.Recording.Rate / Recording.Rate;
            return Make(Span, i => Sinc.At(sound, (sound.Length / 2) + (i * step)));
        }

        public float[] Sine() =>
            Make(Span, i => Learnt.Level * Math.Sqrt(2) * Math.Sin(Math.Tau * Learnt.Hertz * i / Recording.Rate));

        /// <summary>The harmonics under 8 kHz, in dB against them all, and no lower than −50.</summary>
        private IEnumerable<double> Levels(double[] excerpt)
        {
            double[] bins = [.. Magnitudes(excerpt)];
            double spacing = Learnt.Hertz * BitOperations.RoundUpToPowerOf2((uint)excerpt.Length) / Recording.Rate;
            double[] harmonics = [.. Enumerable.Range(1, (int)(Math.Min(8000, 0.4 * Recording.Rate) / Learnt.Hertz))
                .Select(k => bins[(int)((k - 0.4) * spacing)..(int)(((k + 0.4) * spacing) + 1)].Max())];
            double norm = Math.Sqrt(Spans.Dot(harmonics, harmonics));
            return harmonics.Select(harmonic => Decibels((harmonic / norm) + 0.003));
        }

        /// <summary>
        /// Equations 13 and 19 at the best shift, averaged over excerpts from the middle 80% of the recording. The
        /// distance is a share of the excerpt's own norm. The last two scores are blind to the harmonics' phases.
        /// </summary>
        public double[] Likeness(float[] sound)
        {
            double[] wave = [.. sound.Select(sample => (double)sample)];
            (double distance, double correlation, double spectral, double decibels) = (0, 0, 0, 0);
            for (int i = 0; i < Excerpts; i++)
            {
                int start = (int)((Recording.Samples.Length - Length) * (0.1 + (0.8 * (i + 0.5) / Excerpts)));
                double[] real = [.. Recording.Samples[start..(start + Length)].Select(sample => (double)sample)];
                int shift = Enumerable.Range(0, Span - Length).MaxBy(at => Spans.Dot(real, wave.AsSpan(at, Length)));
                double[] made = wave[shift..(shift + Length)];
                distance += MathNet.Numerics.Distance.Euclidean(real, made) / Math.Sqrt(Spans.Dot(real, real));
                correlation += Correlation.Pearson(real, made);
                spectral += Correlation.Pearson(Magnitudes(real), Magnitudes(made));
                decibels += Math.Sqrt(Levels(real).Zip(Levels(made), (a, b) => (a - b) * (a - b)).Average());
            }

            return [distance / Excerpts, correlation / Excerpts, spectral / Excerpts, decibels / Excerpts];
        }
    }
}

using PadRealtime.Spectral;
using static PadRealtime.Design.Voices.VoiceModel;

namespace PadRealtime.Design.Voices;

/// <summary>
/// Infers the notes that a voice was not taught. An instrument's resonances stay at their frequencies as the pitch
/// moves, so each harmonic takes its strength from the learnt harmonics near its own frequency, and from those of its
/// own number. Phases cannot be foreseen, and blending them cancels, so they are the nearest note's.
/// </summary>
internal static class NoteInference
{
    /// <summary>In semitones: how far past the learnt notes it goes, and how close to one.</summary>
    private const double Beyond = 12, Closest = 0.6;

    /// <summary>In semitones: the reach of a note, and the width of a resonance.</summary>
    private const double NoteReach = 6, ResonanceWidth = 1;

    /// <summary>What a harmonic of the same number counts, against one of the same frequency.</summary>
    private const double SameNumber = 0.3;

    /// <summary>Notes whose harmonics differ by less than this share of their power are one waveform.</summary>
    private const double SameShape = 1e-3;

    /// <summary>Strengths are averaged at this power, which is near to how loud they sound.</summary>
    private const double Compression = 0.3;

    /// <summary>The frequency kernel, in semitones, so that a learnt note hardly hears its neighbours.</summary>
    private const float NarrowWidth = 0.2f;

    /// <summary>A model with a note on every semitone. One pitch alone cannot tell resonance from source.</summary>
    public static VoiceModel Complete(VoiceModel model)
    {
        (double lowest, double highest) = (model.Pitches.Min(), model.Pitches.Max());
        if (Semitones(lowest, highest) < 1)
        {
            return model;
        }

        var fft = new RealFft(Phases);
        Series[] learnt = Array.ConvertAll(model.Notes, note => Series.Of(note, fft));

        // An oscillator keeps its waveform at every pitch, so it has no resonances to hold in place.
        bool resonant = learnt.Any(each => each.Difference(learnt[0]) > SameShape);
        IEnumerable<VoiceNote> inferred = Enumerable.Range(0, (int)(Semitones(lowest, highest) + (2 * Beyond)) + 1)
            .Select(step => lowest * double.Exp2((step - Beyond) / 12))
            .Where(hertz => model.Pitches.All(pitch => Semitones(pitch, hertz) > Closest))
            .Select(hertz => Infer(hertz, learnt, resonant, fft));
        VoiceNote[] all = [.. model.Notes.Concat(inferred).OrderBy(note => note.Hertz)];
        return new VoiceModel(all, model.Widths with { Frequency = NarrowWidth });
    }

    private static VoiceNote Infer(double hertz, Series[] learnt, bool resonant, RealFft fft)
    {
        double[] weights = Array.ConvertAll(learnt, each => Math.Exp(-Semitones(each.Note.Hertz, hertz) / NoteReach));
        Series nearest = learnt[Array.IndexOf(weights, weights.Max())];
        (float[] re, float[] im) = (new float[fft.PaddedBins], new float[fft.PaddedBins]);
        for (int k = 1; k < Phases / 2; k++)
        {
            (double sum, double total) = (0, 0);
            foreach ((Series other, double weight) in learnt.Zip(weights))
            {
                // Only harmonics within four widths count.
                double place = k * hertz / other.Note.Hertz, reach = double.Exp2(4 * ResonanceWidth / 12);
                for (int j = Math.Max(1, (int)(place / reach)); resonant && j <= place * reach && j < Phases / 2; j++)
                {
                    double share = weight * Math.Exp(-0.5 * Math.Pow(Semitones(j, place) / ResonanceWidth, 2));
                    (sum, total) = (sum + (share * other.Strengths[j]), total + share);
                }

                (sum, total) = (sum + (weight * SameNumber * other.Strengths[k]), total + (weight * SameNumber));
            }

            var harmonic = Complex.FromPolarCoordinates(Amplitude(sum / total), nearest.Angles[k]);
            (re[k], im[k]) = ((float)harmonic.Real, (float)harmonic.Imaginary);
        }

        float[] cycle = new float[Phases];
        fft.Inverse(re, im, cycle);
        float rms = MathF.Sqrt(cycle.Average(sample => sample * sample)) + 1e-20f;
        double level = learnt.Zip(weights, (each, weight) => weight * each.Note.Level).Sum() / weights.Sum();
        return new VoiceNote((float)hertz, (float)level, [Array.ConvertAll(cycle, sample => sample / rms)]);
    }

    private static double Amplitude(double strength) => Math.Pow(strength, 1 / Compression);

    /// <summary>A note's harmonics: their compressed RMS over its cycles, and the phases of their mean.</summary>
    private sealed record Series(VoiceNote Note, double[] Strengths, double[] Angles)
    {
        /// <summary>The power of the difference between two notes' harmonics, as a share of this note's.</summary>
        public double Difference(Series other) =>
            Strengths.Zip(other.Strengths, (a, b) => Math.Pow(Amplitude(a) - Amplitude(b), 2)).Sum()
            / Strengths.Sum(strength => Math.Pow(Amplitude(strength), 2));

        public static Series Of(VoiceNote note, RealFft fft)
        {
            (float[] re, float[] im) = (new float[fft.PaddedBins], new float[fft.PaddedBins]);
            (double[] powers, var sums) = (new double[Phases / 2], new Complex[Phases / 2]);
            foreach (float[] cycle in note.Cycles)
            {
                fft.Forward(cycle, re, im);
                for (int k = 0; k < powers.Length; k++)
                {
                    powers[k] += ((re[k] * re[k]) + (im[k] * im[k])) / note.Cycles.Length;
                    sums[k] += new Complex(re[k], im[k]);
                }
            }

            double[] strengths = [.. powers.Select(power => Math.Pow(power, Compression / 2))];
            return new Series(note, strengths, [.. sums.Select(sum => sum.Phase)]);
        }
    }
}

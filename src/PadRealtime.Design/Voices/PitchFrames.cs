using PadRealtime.Numerics;
using PadRealtime.Spectral;
using PadRealtime.Threading;
using static PadRealtime.Design.Voices.VoiceModel;

namespace PadRealtime.Design.Voices;

/// <summary>Finds the places where a recording holds its pitch, by YIN (de Cheveigné and Kawahara, 2002).</summary>
internal static class PitchFrames
{
    /// <summary>Frames are read at this rate, so that even the shortest period spans many samples.</summary>
    private const int Rate = 96_000;

    /// <summary>The window is a little over the longest period. A frame holds it, its shifts and a margin.</summary>
    private const int Window = 3328, Length = 5 * Window / 2, Count = 32;

    private const double MostAperiodicity = 0.2;

    /// <summary>The middle of each steady frame in samples, and the pitch there, in the order of time.</summary>
    /// <exception cref="InvalidDataException">The message says why the sound is not one pitched note.</exception>
    public static (double Time, double Hertz)[] Steady(double[] sound, int rate, ProgressScope scope)
    {
        double step = (double)rate / Rate;
        (double Time, double Hertz)[] frames = [.. Starts(sound, (int)(Length * step) + 1).Select((start, index) =>
        {
            scope.Report((double)index / Count);
            return (start + (0.9 * Window * step), Rate / Period(Read(sound, start, step)));
        })];

        double[] pitches = [.. frames.Select(frame => frame.Hertz).Where(double.IsFinite).Order()];
        if (pitches.Length < Count / 2)
        {
            throw new InvalidDataException($"it is unpitched: only {100 * pitches.Length / Count}% of it repeats at "
                + $"{LowestHertz} Hz or more, and a note needs 50%; for noise, use `pad texture learn`");
        }

        frames = [.. frames.Where(frame => Semitones(frame.Hertz, pitches[pitches.Length / 2]) < 1)];
        return frames.Length >= 0.7 * pitches.Length
            ? frames
            : throw new InvalidDataException(
                $"it is not one steady note: its pitch moves between {pitches[0]:0} and {pitches[^1]:0} Hz");
    }

    /// <summary>Frames spread evenly over the places that are within 15 dB of the loudest.</summary>
    private static IEnumerable<int> Starts(double[] sound, int length)
    {
        int hop = length / 16, places = 1 + ((sound.Length - length - (2 * Sinc.Reach)) / hop);
        (int Start, double Level)[] all = [.. Enumerable.Range(0, places)
            .Select(place => Sinc.Reach + (place * hop))
            .Select(start => (start, Level(sound.AsSpan(start, length))))];
        double loudest = all.Max(place => place.Level);
        int[] loud = [.. all.Where(place => place.Level >= 0.18 * loudest).Select(place => place.Start)];
        return loudest > 1e-6
            ? Enumerable.Range(0, Count).Select(frame => loud[((2 * frame) + 1) * loud.Length / (2 * Count)])
            : throw new InvalidDataException("it is silent");
    }

    /// <summary>The RMS about the mean, so that an offset is not sound.</summary>
    private static double Level(ReadOnlySpan<double> samples)
    {
        double sum = 0;
        foreach (double sample in samples)
        {
            sum += sample;
        }

        return Math.Sqrt(Math.Max(0, Math.Pow(Spans.Rms(samples), 2) - Math.Pow(sum / samples.Length, 2)));
    }

    private static float[] Read(double[] sound, int start, double step)
    {
        double[] frame = [.. Enumerable.Range(0, 2 * Window).Select(i => Sinc.At(sound, start + (i * step)))];
        double mean = frame.Average();
        return [.. frame.Select(sample => (float)(sample - mean))];
    }

    /// <summary>In samples of the frame, or NaN if it does not repeat.</summary>
    private static double Period(float[] frame)
    {
        ReadOnlySpan<float> head = frame.AsSpan(0, Window);
        (double[] difference, double[] normalised) = (new double[Window], new double[Window]);
        (double energies, double sum, double least) = (2 * Lanes.Dot(head, head), 0, 1);
        for (int lag = 1; lag < Window; lag++)
        {
            (double entering, double leaving) = (frame[lag + Window - 1], frame[lag - 1]);
            energies += (entering * entering) - (leaving * leaving);
            sum += difference[lag] = Math.Max(0, energies - (2 * Lanes.Dot(head, frame.AsSpan(lag, Window))));
            normalised[lag] = sum > 0 ? difference[lag] * lag / sum : 1;
            least = Math.Min(least, normalised[lag]);
        }

        // The first dip that is nearly the deepest: a fixed threshold would take a strong second harmonic instead.
        double threshold = Math.Min(MostAperiodicity, (1.5 * least) + 0.02);
        int first = Array.FindIndex(normalised, 2, value => value < threshold);
        if (first < 0)
        {
            return double.NaN;
        }

        int dip = Enumerable.Range(first, Math.Min(2 + (first / 4), Window - first)).MinBy(lag => difference[lag]);
        if (dip == Window - 1)
        {
            return double.NaN;
        }

        (double before, double at, double after) = (difference[dip - 1], difference[dip], difference[dip + 1]);
        return dip + Math.Clamp((before - after) / (2 * (before - (2 * at) + after)), -1, 1);
    }
}

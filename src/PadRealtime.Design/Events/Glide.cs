using PadRealtime.Spectral;

namespace PadRealtime.Design.Events;

/// <summary>
/// The course of a call's pitch. An event is learnt on a clock that holds the pitch still, so that its harmonics are
/// sinusoids, and the player moves every carrier along the course again.
/// </summary>
internal static class Glide
{
    public const float MostSemitones = 12;

    /// <summary>Spectra are compared every so many steps, in eighths of a semitone over four octaves.</summary>
    private const int Stride = 4, PerSemitone = 8, Cells = 48 * PerSemitone, MostShift = 20;

    private const double LowestHertz = 250, LeastCorrelation = 0.35, VoicedCorrelation = 0.42, LeastDeviation = 0.3;

    /// <summary>Semitones from the usual pitch at each step; empty if that holds still, or there is none.</summary>
    public static float[] Of(float[] sound, int sampleRate, int steps)
    {
        (double Power, float[] Detail)[] frames = Frames(sound, sampleRate, (steps / Stride) + 2);
        double loudest = frames.Max(frame => frame.Power), moved = 0;
        double[] course = new double[frames.Length], matches = new double[frames.Length];
        bool[] isFree = new bool[frames.Length];
        for (int t = 1, first = 0; t <= frames.Length; t++)
        {
            if (t < frames.Length && frames[t].Power > 0.02 * loudest)
            {
                (double shift, matches[t]) = Shift(frames[t - 1].Detail, frames[t].Detail);
                course[t] = course[t - 1] + shift;
                continue;
            }

            // Each loud run is measured from its own mean. One that is short or has no pattern is no call.
            int[] run = [.. Enumerable.Range(first, t - first)];
            double mean = run.Sum(i => frames[i].Power * course[i]) / (run.Sum(i => frames[i].Power) + 1e-30);
            bool isCall = run.Length >= 5 && run.Skip(1).Average(i => matches[i]) > VoicedCorrelation;
            Array.ForEach(run, i => (course[i], isFree[i]) = (isCall ? course[i] - mean : 0, !isCall));
            (moved, first) = (moved + run.Sum(i => frames[i].Power * course[i] * course[i]), t);
        }

        // Between calls the pitch drifts back, since a leap would click.
        foreach ((int from, int by) in (ReadOnlySpan<(int, int)>)[(1, 1), (course.Length - 2, -1)])
        {
            for (int t = from; t >= 0 && t < course.Length; t += by)
            {
                bool drifts = isFree[t] && Math.Abs(course[t]) < 0.8 * Math.Abs(course[t - by]);
                course[t] = drifts ? 0.8 * course[t - by] : course[t];
            }
        }

        return moved <= LeastDeviation * LeastDeviation * frames.Sum(frame => frame.Power) ? [] :
        [
            .. Enumerable.Range(0, steps).Select(k => (float)Math.Clamp(
                double.Lerp(course[k / Stride], course[(k / Stride) + 1], (double)(k % Stride) / Stride),
                -MostSemitones,
                MostSemitones)),
        ];
    }

    /// <summary>The sound with its pitch held still, and the place in that of each step of the original.</summary>
    public static (float[] Sound, double[] Seconds) Straighten(float[] sound, int sampleRate, float[] semitones)
    {
        double[] padded = [.. new double[Sinc.Reach], .. sound.Select(x => (double)x), .. new double[Sinc.Reach + 1]];
        (List<float> straight, double[] seconds, double place) = ([], new double[semitones.Length], 0);
        for (int k = 0; k < semitones.Length; k++)
        {
            seconds[k] = (double)straight.Count / sampleRate;
            double end = Math.Min(sound.Length, (k + 1.0) * sampleRate / BandEnvelopes.Rate);
            for (double stride = Math.Pow(2, -semitones[k] / 12); place < end; place += stride)
            {
                straight.Add((float)Sinc.At(padded, Sinc.Reach + place));
            }
        }

        return ([.. straight], seconds);
    }

    /// <summary>Each frame's power, and its harmonics' pattern on a logarithmic scale of frequency.</summary>
    private static (double Power, float[] Detail)[] Frames(float[] sound, int sampleRate, int count)
    {
        int size = (int)(0.025 * sampleRate);
        var periodogram = new Periodogram(new RealFft(RingFft.SizeFor(4 * size)), Tapers.Sample(Tapers.Hann, size));
        float[] padded = [.. new float[size / 2], .. sound, .. new float[3 * size]];
        double binsPerHertz = (double)periodogram.Fft.Size / sampleRate;
        return [.. Enumerable.Range(0, count).Select(t =>
        {
            float[] power = new float[periodogram.Fft.PaddedBins];
            periodogram.Add(padded.AsSpan((int)((long)t * Stride * sampleRate / BandEnvelopes.Rate)), power);
            float[] levels = [.. Enumerable.Range(0, Cells)
                .Select(cell => LowestHertz * Math.Pow(2, cell / (12.0 * PerSemitone)) * binsPerHertz)
                .Select(bin => MathF.Pow(float.Lerp(power[(int)bin], power[(int)bin + 1], (float)(bin % 1)), 0.25f))];
            return ((double)power.Sum(), levels.Select((level, i) =>
                level - levels[Math.Max(0, i - 24)..Math.Min(Cells, i + 25)].Average()).ToArray());
        })];
    }

    /// <summary>The semitones by which a pattern has moved, if it is the same pattern, and how alike it is.</summary>
    private static (double Semitones, double Match) Shift(float[] before, float[] after)
    {
        const int Length = Cells - (2 * MostShift);
        double Energy(ReadOnlySpan<float> x) => Numerics.Lanes.Dot(x, x) + 1e-30;
        double[] matches = [.. Enumerable.Range(0, (2 * MostShift) + 1).Select(i =>
            Numerics.Lanes.Dot(before.AsSpan(MostShift, Length), after.AsSpan(i, Length))
            / Math.Sqrt(Energy(before.AsSpan(MostShift, Length)) * Energy(after.AsSpan(i, Length))))];

        // A pattern of harmonics also matches itself a harmonic away, so small moves are preferred.
        int best = Enumerable.Range(1, matches.Length - 2).MaxBy(i => matches[i] - (0.008 * Math.Abs(i - MostShift)));
        (double left, double top, double right) = (matches[best - 1], matches[best], matches[best + 1]);
        double between = Math.Clamp((left - right) / ((2 * (left - (2 * top) + right)) - 1e-12), -0.5, 0.5);
        return (top < LeastCorrelation ? 0 : (best - MostShift + between) / PerSemitone, top);
    }
}

namespace PadRealtime.Design.Events;

/// <summary>
/// The blow that starts an impact. Smooth forces cannot rise within a step, so what they leave out of the first 20 ms
/// is one more force, which has no memory and acts on each band directly.
/// </summary>
/// <param name="Step">When it comes, from the event's start.</param>
/// <param name="Amplitudes">By step from then, and by band.</param>
internal sealed record Attack(int Step, float[][] Amplitudes)
{
    public const int Steps = 8;

    private const int LongestRiseMilliseconds = 8;

    /// <summary>The sample at which a sound sets off from a tenth of its level, if it then rises sharply.</summary>
    public static int? Onset(float[] sound, int sampleRate)
    {
        int size = sampleRate / 1000;
        float[] levels = [.. sound.Chunk(size).Select(cell => MathF.Sqrt(cell.Sum(x => x * x) / size))];
        float top = levels.Max();
        int low = Array.FindIndex(levels, level => level >= 0.1f * top);
        return Array.FindIndex(levels, level => level >= 0.7f * top) - low < LongestRiseMilliseconds
            ? Array.FindIndex(sound, low * size, sample => Math.Abs(sample) >= 0.1f * top)
            : null;
    }

    /// <param name="step">The onset's.</param>
    /// <param name="bank">The recording.</param>
    /// <param name="fitted">The envelopes that the other forces give, by band and step.</param>
    public static Attack Learn(int step, ErbBank bank, float[][] fitted)
    {
        float[][] amplitudes = [.. Enumerable.Range(0, Steps).Select(_ => new float[fitted.Length])];
        int FrameOf(int k) => (int)Math.Min(bank.Frames, (long)k * bank.SampleRate / BandEnvelopes.Rate);
        for (int band = 0; band < fitted.Length; band++)
        {
            float[] samples = bank.Read(band);
            for (int k = 0; k < Steps && FrameOf(step + k + 1) > FrameOf(step + k); k++)
            {
                float level = MathF.Sqrt(samples[FrameOf(step + k)..FrameOf(step + k + 1)].Average(x => x * x));
                amplitudes[k][band] = Math.Max(0, level - fitted[band][step + k]);
            }
        }

        return new Attack(step, amplitudes);
    }
}

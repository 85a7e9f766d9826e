namespace PadRealtime.Training.Speech;

/// <summary>One recording, at <see cref="Corpus.Rate"/>.</summary>
internal sealed class Clip(string name, short[] samples)
{
    private const int Block = Corpus.Rate / 50;

    public string Name => name;

    public short[] Samples => samples;

    public double Seconds => (double)samples.Length / Corpus.Rate;

    public double Rms { get; } = Math.Sqrt(Power(samples)) + 1e-3;

    public static Clip Of(float[] sound)
    {
        float scale = short.MaxValue / Math.Max(sound.Max(Math.Abs), 1e-20f);
        return new Clip("", Array.ConvertAll(sound, x => (short)MathF.Round(x * scale)));
    }

    /// <summary>Without what lies outside the first and last syllable: often the click that began the take.</summary>
    public Clip Trimmed()
    {
        const int Syllable = 5, Before = 7, After = 9;
        double[] powers = BlockPowers();
        double least = Rms * Rms / 50;
        int[] starts =
        [
            .. Enumerable.Range(0, Math.Max(0, powers.Length - Syllable))
                .Where(start => powers[start..(start + Syllable)].All(power => power > least)),
        ];
        return new Clip(name, starts.Length == 0 ? [] : samples[
            (Math.Max(
                0, starts[0] - Before) * Block)..(Math.Min(powers.Length, starts[^1] + Syllable + After) * Block)]);
    }

    /// <summary>The middle of the loudest tenth of a second, which in speech is a vowel.</summary>
    public int Loudest()
    {
        double[] powers = BlockPowers();
        return Block * (2 + Enumerable.Range(0, Math.Max(1, powers.Length - 4))
            .MaxBy(i => powers.Skip(i).Take(5).Min()));
    }

    /// <summary>Plays into a track with short fades, until either ends.</summary>
    /// <param name="track">What is added to.</param>
    /// <param name="from">The first sample played.</param>
    /// <param name="speed">Above 1 is faster and higher.</param>
    /// <param name="rms">The level that the whole clip would have.</param>
    /// <param name="fadeIn">In samples.</param>
    /// <param name="fadeOut">In samples.</param>
    /// <returns>How many samples of the track it covers.</returns>
    public int AddTo(Span<float> track, int from, double speed, double rms, int fadeIn = 480, int fadeOut = 480)
    {
        int count = Math.Clamp((int)((samples.Length - 4 - from) / speed), 0, track.Length);
        float gain = (float)(rms / Rms), up = 1f / fadeIn, down = 1f / fadeOut;
        long position = (long)from << 24, step = (long)(speed * (1 << 24));
        for (int i = 0; i < count; i++, position += step)
        {
            // Catmull–Rom, between the second and third of four samples.
            ReadOnlySpan<short> x = samples.AsSpan((int)(position >> 24), 4);
            float t = (position & 0xFFFFFF) * (1f / (1 << 24)), a = x[0], b = x[1], c = x[2], d = x[3];
            float value =
                b + (0.5f * t * (c - a + (t * ((2 * a) - (5 * b) + (4 * c) - d + (t * ((3 * (b - c)) + d - a))))));
            float fade = float.MinNative(i * up, (count - i) * down);
            track[i] += gain * value * (fade < 1 ? MathF.Sqrt(fade) : 1);
        }

        return count;
    }

    private static double Power(ReadOnlySpan<short> sound)
    {
        long sum = 0;
        foreach (short x in sound)
        {
            sum += x * x;
        }

        return (double)sum / Math.Max(1, sound.Length);
    }

    private double[] BlockPowers() =>
        [.. Enumerable.Range(0, samples.Length / Block).Select(block => Power(samples.AsSpan(block * Block, Block)))];
}

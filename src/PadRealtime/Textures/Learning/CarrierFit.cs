using PadRealtime.Numerics;

namespace PadRealtime.Textures.Learning;

/// <summary>The carriers of a recording: its steady tones, and the fine spectrum of the rest.</summary>
internal static class CarrierFit
{
    /// <summary>A tone's power lies within this many bins of its peak.</summary>
    private const int Lobe = 2;

    /// <summary>How far to either side the noise under a peak is judged from.</summary>
    private const int Surroundings = 12;

    /// <summary>A tone stands this far above its surroundings, in most frames.</summary>
    private const float Prominence = 12;

    public static (float[] Spectrum, Tone[] Tones) Of(float[] sound, int sampleRate)
    {
        // Frames of about a third of a second, and at least six of them.
        var fft = new RealFft(1 << BitOperations.Log2((uint)Math.Min(0.4 * sampleRate, sound.Length / 3.5)));
        double hertzPerBin = (double)sampleRate / fft.Size;
        float[][] frames = Welch.Frames(sound, fft, sampleRate);
        float[] density = Welch.Mean(frames);

        List<Tone> tones = [];
        foreach ((int peak, float floor) in Peaks(density, frames, (int)(20_000 / hertzPerBin)))
        {
            double power = 0, moment = 0;
            for (int k = peak - Lobe; k <= peak + Lobe; k++)
            {
                double excess = Math.Max(0, density[k] - floor);
                (power, moment, density[k]) = (power + excess, moment + (k * excess), floor);
            }

            if (power > 0)
            {
                tones.Add(new Tone((float)(moment / power * hertzPerBin), Decibels(power * hertzPerBin)));
            }
        }

        float[] cells = new float[TextureModel.SpectrumCells];
        new SpectrumGrid(cells.Length, fft.Bins, hertzPerBin).ToCells(density, cells);
        return ([.. cells.Select(cell => Decibels(cell))], [.. tones.OrderBy(tone => tone.Hertz)]);
    }

    private static float Decibels(double power) =>
        (float)Math.Clamp(10 * Math.Log10(power), TextureJson.Quietest, TextureJson.Loudest);

    /// <summary>The strongest peaks that are narrow and steady, each with the noise under it.</summary>
    private static List<(int Bin, float Floor)> Peaks(float[] density, float[][] frames, int highest)
    {
        List<(int Bin, float Floor)> peaks = [];
        for (int k = Lobe + 2; k < Math.Min(highest, density.Length - Surroundings); k++)
        {
            bool isNarrow = density[k] > density[k - 1] && density[k] >= density[k + 1]
                && density[k] > Prominence / 2 * Math.Max(density[k - Lobe - 1], density[k + Lobe + 1]);
            if (isNarrow && Welch.Median(density[Math.Max(0, k - Surroundings)..(k + Surroundings)]) is var floor
                && Welch.Median([.. frames.Select(frame => frame[k])]) > Math.Max(Prominence * floor, density[k] / 2))
            {
                peaks.Add((k, floor));
            }
        }

        return [.. peaks.OrderByDescending(peak => density[peak.Bin]).Take(TextureModel.MostTones)];
    }
}

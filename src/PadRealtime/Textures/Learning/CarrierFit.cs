using PadRealtime.Spectral;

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

    public static (float[] Spectrum, Tone[] Tones) Of(ReadOnlySpan<float> sound, int sampleRate)
    {
        // Frames of about a third of a second, and at least six of them.
        var welch =
            new Welch(1 << BitOperations.Log2((uint)Math.Min(0.4 * sampleRate, sound.Length / 3.5)), sampleRate);
        double hertzPerBin = welch.HertzPerBin;
        float[] density = welch.Mean(sound);

        List<Tone> tones = [];
        foreach ((int peak, float floor) in Peaks(density, welch, sound))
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
        new SpectrumGrid(cells.Length, density.Length, hertzPerBin).ToCells(density, cells);
        return ([.. cells.Select(cell => Decibels(cell))], [.. tones.OrderBy(tone => tone.Hertz)]);
    }

    private static float Decibels(double power) =>
        (float)Math.Clamp(10 * Math.Log10(power), TextureJson.Quietest, TextureJson.Loudest);

    /// <summary>The strongest peaks that are narrow and steady, each with the noise under it.</summary>
    private static List<(int Bin, float Floor)> Peaks(float[] density, Welch welch, ReadOnlySpan<float> sound)
    {
        bool IsNarrow(int k) => density[k] > density[k - 1] && density[k] >= density[k + 1]
            && density[k] > Prominence / 2 * Math.Max(density[k - Lobe - 1], density[k + Lobe + 1]);
        int end = Math.Min((int)(20_000 / welch.HertzPerBin), density.Length - Surroundings);
        int[] narrow = [.. Enumerable.Range(0, end).Skip(Lobe + 2).Where(IsNarrow)];
        List<(int Bin, float Floor)> peaks = [];
        foreach ((int k, float usual) in narrow.Zip(welch.Medians(sound, narrow)))
        {
            float floor = Welch.Median(density[Math.Max(0, k - Surroundings)..(k + Surroundings)]);
            if (usual > Math.Max(Prominence * floor, density[k] / 2))
            {
                peaks.Add((k, floor));
            }
        }

        return [.. peaks.OrderByDescending(peak => density[peak.Bin]).Take(TextureModel.MostTones)];
    }
}

using PadRealtime.Spectral;

namespace PadRealtime.Analysis.White;

/// <summary>
/// Cells for a steady carrier, whose samples are trusted far more than noise's. Plain cells would alias its ripple down
/// into the envelope's band, and cut a period in half at each gap and end. These overlap, and fade in and out.
/// </summary>
internal static class SteadyCells
{
    /// <summary>Plain cells, unless the samples are worth more than noise's of the same bandwidth.</summary>
    public static Cells OrPlain(Sound sound, int hop, double sampleWorth, double timescale) => Suit(sound, sampleWorth)
        ? Measure(sound, hop, sampleWorth, (int)Math.Min(2 * Math.Max(CarrierColour.Of(sound).Period, hop), timescale))
        : Cells.Measure(sound, hop, sampleWorth);

    public static bool Suit(Sound sound, double sampleWorth) => sampleWorth > 1.5 * CarrierColour.Of(sound).SampleWorth;

    private static Cells Measure(Sound sound, int hop, double sampleWorth, int fade)
    {
        int length = ((sound.Frames - 1) / hop) + 1, channels = sound.Channels;
        (double[] energies, double[] weights) = (new double[length], new double[length]);
        int[] clearance = Clearance(sound);
        for (int frame = 0; frame < sound.Frames; frame++)
        {
            double weight = clearance[frame] >= fade ? 1 : Tapers.Hann(0.5 * clearance[frame] / fade), energy = 0;
            foreach (float sample in sound.Samples.AsSpan(frame * channels, weight > 0 ? channels : 0))
            {
                energy += weight * sample * sample / channels;
            }

            double place = Math.Clamp(((frame + 0.5) / hop) - 0.5, 0, length - 1), share = place - (int)place;
            (int left, int right) = ((int)place, Math.Min((int)place + 1, length - 1));
            energies[left] += (1 - share) * energy;
            energies[right] += share * energy;
            weights[left] += (1 - share) * weight;
            weights[right] += share * weight;
        }

        return new Cells(
            hop,
            [.. energies.Zip(weights, (energy, weight) => (energy / (weight + 1e-30)) + (Cells.Floor * sound.Power))],
            Array.ConvertAll(weights, weight => sampleWorth * weight));
    }

    /// <summary>How far each frame is from any that is missing or silent, and from the ends.</summary>
    private static int[] Clearance(Sound sound)
    {
        int[] distances = new int[sound.Frames];
        Array.Fill(distances, sound.Frames);
        sound.Silences.ForEach(silence => distances.AsSpan(silence.Start..silence.End).Clear());
        for (int i = 0; i < sound.Samples.Length; i++)
        {
            distances[i / sound.Channels] *= float.IsNaN(sound.Samples[i]) ? 0 : 1;
        }

        for (int pass = 0; pass < 2; pass++, Array.Reverse(distances))
        {
            for (int frame = 0, last = 0; frame < distances.Length; frame++)
            {
                last = distances[frame] = Math.Min(distances[frame], last + 1);
            }
        }

        return distances;
    }
}

namespace PadRealtime.Analysis;

/// <summary>One channel taken apart. Envelope times carrier, summed over the bands, is the sound.</summary>
/// <param name="Envelopes">For each band, lowest first, its local RMS amplitude at every sample.</param>
/// <param name="Carriers">For each band, its signal over its envelope.</param>
/// <param name="Edges">The Hz at which neighbouring bands cross, with 0 first and half the sample rate last.</param>
/// <param name="Centres">The Hz half-way between each band's edges, on the ERB scale.</param>
public sealed record Decomposition(
    IReadOnlyList<float[]> Envelopes,
    IReadOnlyList<float[]> Carriers,
    IReadOnlyList<double> Edges,
    IReadOnlyList<double> Centres)
{
    /// <summary>The sound, with any changes that have been made to its parts.</summary>
    public float[] Compose()
    {
        float[] sound = new float[Envelopes[0].Length];
        foreach ((float[] envelope, float[] carrier) in Envelopes.Zip(Carriers))
        {
            for (int i = 0; i < sound.Length; i++)
            {
                sound[i] += envelope[i] * carrier[i];
            }
        }

        return sound;
    }
}

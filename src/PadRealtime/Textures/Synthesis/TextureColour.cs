namespace PadRealtime.Textures.Synthesis;

/// <summary>
/// A model's spectrum, divided between the bands' levels and the noise that excites them. The levels carry the broad
/// shape, so the noise is nearly white, and modulating it moves no strong frequency into a weak band.
/// </summary>
internal sealed class TextureColour
{
    public TextureColour(TextureModel model, SynthesisLayout layout)
    {
        (Wanted, Reached) = (new float[layout.Fft.PaddedBins], new float[layout.Fft.PaddedBins]);
        layout.Grid(TextureModel.SpectrumCells).ToBins(
            [.. model.Spectrum.Select(db => MathF.Pow(10, db / 10))], Wanted);
        Array.Fill(Reached, 1e-30f);
        foreach ((int band, float[] response) in layout.Responses.Index())
        {
            // Cubed, the response has no skirts to pick up a loud neighbour with.
            double sum = 0, weight = 0;
            for (int k = 0; k < response.Length; k++)
            {
                double core = (double)response[k] * response[k] * response[k];
                (sum, weight) = (sum + (core * Wanted[k]), weight + core);
            }

            Densities[band] = (float)(sum / weight);
            Powers[band] = (float)(Densities[band] * layout.Filters[band].Width);
            for (int k = 0; k < response.Length; k++)
            {
                Reached[k] += Densities[band] * response[k];
            }
        }

        foreach (Tone tone in model.Tones)
        {
            Powers[TextureBands.Nearest(tone.Hertz)] += MathF.Pow(10, tone.Decibels / 10);
        }
    }

    /// <summary>The model's power per Hz in each bin.</summary>
    public float[] Wanted { get; }

    /// <summary>What the bands would give from white noise. The noise's colour is the ratio of the two.</summary>
    public float[] Reached { get; }

    /// <summary>Each band's power per Hz.</summary>
    public float[] Densities { get; } = new float[TextureBands.Count];

    /// <summary>Each band's power, with its tones.</summary>
    public float[] Powers { get; } = new float[TextureBands.Count];
}

using PadRealtime.Textures.Synthesis;

namespace PadRealtime.Textures.Learning;

/// <summary>
/// How well a model fits, by two things that steady noise lacks: how deeply each band fluctuates, and how long the
/// spectrum's fine detail lasts. The learner does not fit the second.
/// </summary>
internal static class FitMeasure
{
    /// <summary>Errors under this are not told from chance, in units of depth.</summary>
    private const double Chance = 0.15;

    /// <summary>From 1, no error, to 0, as much as steady noise has.</summary>
    public static double Of(TextureModel model, float[] sound, int sampleRate)
    {
        double[] real = Traits(sound, sampleRate);
        double Error(TextureControls controls) => Math.Sqrt(real
            .Zip(Traits(LayerLearner.Play(model, sampleRate, 1, controls)[0], sampleRate), (a, b) => (a - b) * (a - b))
            .Average());
        double steady = Error(TextureControls.Plain with { Depth = 0 });
        return Math.Max(0, 1 - (Error(TextureControls.Plain) / Math.Max(steady, Chance)));
    }

    /// <summary>For each octave from 250 Hz to 8 kHz: its depth, and its detail's correlation a frame later.</summary>
    private static double[] Traits(float[] sound, int sampleRate)
    {
        const int Lag = LayerRemoval.HopsPerFrame;
        var heard = new Spectrogram(sound, sampleRate);
        float[][] details = [.. heard.Decibels.Select((levels, frame) =>
        {
            float[] detail = new float[heard.Bins];
            heard.Surround(frame, detail);
            for (int k = 0; k < detail.Length; k++)
            {
                detail[k] = Math.Max(0, levels[k] - detail[k]);
            }

            return detail;
        })];
        List<double> traits = [];
        for (double low = 250; low < Math.Min(8000, 0.25 * sampleRate); low *= 2)
        {
            int from = (int)(low / heard.HertzPerBin), to = Math.Min(heard.Bins, (int)(2 * low / heard.HertzPerBin));
            double[] loudness = [.. heard.Decibels.Select(levels => Math.Pow(10, 0.015 * levels[from..to].Average()))];
            double mean = loudness.Average(), lasting = 0, variance = 1e-9;
            for (int k = from; k < to; k++)
            {
                double usual = details.Average(detail => detail[k]);
                for (int t = Lag; t < details.Length; t++)
                {
                    lasting += loudness[t] * (details[t][k] - usual) * (details[t - Lag][k] - usual);
                    variance += loudness[t] * (details[t][k] - usual) * (details[t][k] - usual);
                }
            }

            traits.Add(Math.Sqrt(loudness.Average(each => (each - mean) * (each - mean))) / mean);
            traits.Add(2 * lasting / variance);
        }

        return [.. traits];
    }
}

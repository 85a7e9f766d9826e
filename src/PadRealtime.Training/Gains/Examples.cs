using System.Numerics;
using PadRealtime.Denoising;

namespace PadRealtime.Training.Gains;

/// <summary>
/// A vector of bands from anywhere in a scene, with each one's ideal gain and the cost of missing it.
/// </summary>
internal struct Example
{
    public Cues Cues;
    public Floats Ideal, Weight;
}

/// <summary>Samples a scene's bands by how much each matters.</summary>
internal static class Examples
{
    private const int PerScene = 8_000;

    /// <summary>
    /// The share of the cost that is plain squared error. The rest is spread evenly over third octaves.
    /// </summary>
    private const float PlainShare = 0.5f;

    /// <summary>Error this far under the signal in its third octave is masked.</summary>
    private const float Masking = 0.1f;

    /// <summary>The extra cost of noise left in a pause, where nothing masks it.</summary>
    private const float PauseCost = 3;

    /// <summary>
    /// A band louder than this against the noise has an obvious gain: it is drawn less often, and weighs more.
    /// </summary>
    private const float Obvious = 10;

    public static Example[] From(Scene scene, int seed)
    {
        List<Frame> frames = Frame.Of(scene, out Bands bands);
        float[] noise = MeanOf(frames, frame => frame.Noise);
        float[] costs = Costs(MeanOf(frames, frame => frame.Signal), noise, bands);
        float pause = 0.01f * noise.Sum();
        float[][] importance = [.. frames.Select(frame =>
        {
            float factor = frame.Signal.Sum() < pause ? PauseCost : 1;
            return Signals.Make(bands.Count, k => factor * costs[k] * Math.Min(frame.Mixture[k], Obvious * noise[k]));
        })];

        var random = new Random(seed);
        var examples = new Example[PerScene / Floats.Count];
        int[] places = [.. Enumerable.Range(0, PerScene)];
        random.Shuffle(places);
        double due = random.NextDouble(), scale = PerScene / importance.Sum(row => (double)row.Sum());
        int drawn = 0;
        foreach ((Frame frame, float[] row) in frames.Zip(importance))
        {
            for (int k = 0; k < row.Length; k++)
            {
                for (due += row[k] * scale; due >= 1 && drawn < PerScene; due--)
                {
                    (int index, int lane) = Math.DivRem(places[drawn++], Floats.Count);
                    Place(frame, k, noise[k], ref examples[index], lane);
                }
            }
        }

        return examples;
    }

    private static void Place(Frame frame, int band, float noise, ref Example example, int lane)
    {
        Span<Floats> to = GainRule.Inputs(ref example.Cues);
        for (int cue = 0; cue < Cues.Count; cue++)
        {
            Span<Floats> from = GainRule.Inputs(ref frame.Cues[cue < Cues.PerBand ? band / Floats.Count : 0]);
            to[cue] = to[cue].WithElement(lane, from[cue][band % Floats.Count]);
        }

        float power = frame.Mixture[band];
        example.Ideal = example.Ideal.WithElement(lane, Math.Clamp(frame.Overlap[band] / power, -1, 2));
        example.Weight = example.Weight.WithElement(lane, Math.Clamp(power / (Obvious * noise), 1, 300));
    }

    /// <summary>The cost of a unit of error in each band.</summary>
    private static float[] Costs(float[] signal, float[] noise, Bands bands)
    {
        int ThirdOf(int band) => (int)(3 * Math.Log2(Math.Max(bands.Hertz(band), 100) / 100));
        Dictionary<int, float> tolerated = Enumerable.Range(0, bands.Count)
            .GroupBy(ThirdOf)
            .ToDictionary(third => third.Key, third => third.Sum(k => noise[k] + (Masking * signal[k])));
        float plain = PlainShare / noise.Sum();
        return Signals.Make(bands.Count, k => plain + ((1 - PlainShare) / tolerated.Count / tolerated[ThirdOf(k)]));
    }

    private static float[] MeanOf(List<Frame> frames, Func<Frame, float[]> part) =>
        Signals.Make(part(frames[0]).Length, k => frames.Average(frame => part(frame)[k]) + NoiseFloor.Least);
}

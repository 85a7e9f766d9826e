using PadRealtime.Engine;
using PadRealtime.Envelopes;
using PadRealtime.Numerics;

namespace PadRealtime.Textures.Learning;

/// <summary>A recording's envelopes in the texture bands, from the Kalman tracker.</summary>
internal static class TrackedEnvelopes
{
    /// <summary>The tracker's shortest time-scale, so that crackles count as envelope.</summary>
    private const double TimescaleMilliseconds = 2, LagMilliseconds = 30;

    /// <summary>Hops at the start in which the filters are still ringing up.</summary>
    private const int Opening = 40;

    /// <summary>Each band's envelope, scaled to a mean square of 1, and their values a second.</summary>
    public static (float[][] Envelopes, double PerSecond) Run(ReadOnlySpan<float> sound, int sampleRate)
    {
        var layout =
            new TrackerLayout(new StreamFormat(sampleRate, 1), TextureBands.Filters(sampleRate), LagMilliseconds);
        var inference = new EnvelopeInference(layout, gpPad: false, TimescaleMilliseconds, glide: 1);
        inference.Meter.Foresees = false;
        int hops = sound.Length / layout.Hop, skipped = layout.LagHops + Opening;
        float[][] envelopes = [.. layout.Filters.Select(_ => new float[hops - skipped])];
        for (int hop = 0; hop < hops; hop++)
        {
            inference.Step(sound.Slice(hop * layout.Hop, layout.Hop), TimescaleMilliseconds, noiseRms: 0);
            for (int band = 0; band < envelopes.Length && hop >= skipped; band++)
            {
                envelopes[band][hop - skipped] = inference.History.Newest(band / Floats.Count)[band % Floats.Count];
            }
        }

        foreach (float[] envelope in envelopes)
        {
            float rms = (float)Math.Sqrt((Sums.SumOfSquares(envelope) / envelope.Length) + 1e-30);
            foreach (ref float value in envelope.AsSpan())
            {
                value /= rms;
            }
        }

        return (envelopes, (double)sampleRate / layout.Hop);
    }
}

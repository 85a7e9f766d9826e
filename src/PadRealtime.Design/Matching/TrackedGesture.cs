using MathNet.Numerics.Statistics;
using PadRealtime.Design.Friction;
using PadRealtime.Engine;
using PadRealtime.Envelopes;

namespace PadRealtime.Design.Matching;

/// <summary>A recording's tracked envelope, as a <see cref="FrictionProcessor.Gesture"/>.</summary>
internal static class TrackedGesture
{
    /// <summary>The envelope over its mean, weighted by energy, so that the loud parts are near 1.</summary>
    public static float[] Of(float[] sound, int sampleRate)
    {
        var tracker = new EnvelopeTracker();
        tracker.Rate.Value = FrictionProcessor.ControlRate;
        tracker.Prepare(new StreamFormat(sampleRate, 1));
        List<float> envelope = [];
        foreach (float[] second in sound.Chunk(sampleRate))
        {
            tracker.Process(second);
            Collect();
        }

        tracker.Drain(new float[tracker.Latency]);
        Collect();
        double usual = envelope.Sum(level => Math.Pow(level, 3)) / envelope.Sum(level => Math.Pow(level, 2));
        return usual > 0 ? [.. envelope.Select(level => (float)(level / usual))] : [1];

        void Collect()
        {
            for (var row = new EnvelopePoint[1]; tracker.TryReadRow(row);)
            {
                envelope.Add(row[0].Envelope);
            }
        }
    }

    /// <summary>
    /// Whether it stays near its usual level after its first quarter. Steady sliding makes such an envelope, with an
    /// attack that belongs to the object and not to the hand.
    /// </summary>
    public static bool IsSteady(float[] gesture) => gesture[(gesture.Length / 4)..].Percentile(10) > 0.7;
}

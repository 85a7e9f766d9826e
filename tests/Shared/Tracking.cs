using PadRealtime.Engine;
using PadRealtime.Envelopes;

namespace PadRealtime.Tests.Shared;

/// <summary>A whole signal through a tracker, and all that came out.</summary>
internal sealed record Tracking(EnvelopeTracker Tracker, List<EnvelopePoint[]> Rows, float[] Output, float[] Carriers)
{
    /// <summary>A tracker of 1,000 rows a second, with settings such as "method=gppad lag=100".</summary>
    public static EnvelopeTracker With(string settings) => new EnvelopeTracker().With($"rate=1000 {settings}");

    public static Tracking Run(
        float[] input, string settings, int rate = 48_000, int channels = 1, int block = 480, bool carriers = false)
    {
        EnvelopeTracker tracker = With(settings);
        tracker.KeepCarriers = carriers;
        tracker.Prepare(new StreamFormat(rate, channels));
        int bands = (int)tracker.Bands.Value, carried = 0;
        float[] output = [.. input, .. new float[tracker.Latency * channels]];
        var result = new Tracking(tracker, [], output, new float[carriers ? input.Length * bands : 0]);
        for (int start = 0; start < output.Length;)
        {
            bool draining = start >= input.Length;
            int end = Math.Min(start + (block * channels), draining ? output.Length : input.Length);
            if (draining)
            {
                tracker.Drain(output.AsSpan(start..end));
            }
            else
            {
                tracker.Process(output.AsSpan(start..end));
            }

            for (var row = new EnvelopePoint[bands]; tracker.TryReadRow(row); row = new EnvelopePoint[bands])
            {
                result.Rows.Add(row);
            }

            carried += tracker.ReadCarriers(result.Carriers.AsSpan(carried)) * channels * bands;
            start = end;
        }

        return result;
    }

    public float[] Envelope(int band = 0) => [.. Rows.Select(row => row[band].Envelope)];

    /// <summary>A signal's values at the rows' times.</summary>
    public float[] Sample(float[] signal) =>
        [.. Rows.Select(row => signal[(int)Math.Round(row[0].Time * Tracker.Format.SampleRate)])];

    public double Snr(float[] truth, int band = 0, int fromRow = 0) =>
        Signals.Snr(Sample(truth)[fromRow..], Envelope(band)[fromRow..]);

    /// <summary>The share of rows whose interval holds the truth.</summary>
    public double Coverage(float[] truth, int band = 0) =>
        Sample(truth).Zip(Rows, (value, row) => row[band].Lower <= value && value <= row[band].Upper ? 1.0 : 0)
            .Average();
}

namespace PadRealtime.Benchmarks.Reports;

/// <summary>Envelope SNR and interval coverage, beside followers that are tuned with sight of the truth.</summary>
internal static class TrackingAccuracy
{
    private const int Rate = 48_000, Length = 8 * Rate, Draws = 4;

    private static readonly string[] Columns =
    [
        "Carrier", "RMS follower", "Hilbert", "Hilbert, smoothed", "Square and low-pass",
        "`kalman`, 20 ms", "`kalman`, `auto`", "`gppad`, 100 ms",
    ];

    private static readonly double[] Widths = [.. Enumerable.Range(0, 24).Select(i => 0.5 * Math.Pow(2, i / 3.0))];

    /// <param name="recordings">Recordings of steady sound, to serve as real carriers.</param>
    public static void Print(string[] recordings)
    {
        foreach (int timescale in (int[])[20, 100])
        {
            Table.Start($"Envelope SNR in dB (and the 95% interval's coverage), time-scale {timescale} ms", Columns);
            Row("white noise", timescale, seed => White(Length, seed));
            Row("noise around 1 kHz", timescale, seed => BandNoise(Length, 1000, 3000, Rate, seed));
            Row("noise around 220 Hz", timescale, seed => BandNoise(Length, 220, 250, Rate, seed));
            Row("150 Hz tone", timescale, _ => Tone(Length, 150, Rate));
            Row("120 Hz pulses", timescale, _ => Buzz(Length, 120, Rate));
            Row("white, in stated noise at 0 dB", timescale, seed => White(Length, seed), noise: 0.027);
            foreach (Recording recording in recordings.Select(Recording.Load))
            {
                double rms = recording.Samples.Rms();
                float[] carrier = Make(recording.Samples.Length, i => recording.Samples[i] / rms);
                Row(recording.Name, timescale, _ => carrier, rate: recording.Rate);
            }
        }
    }

    private static void Row(string name, int timescale, Func<int, float[]> carrier, double noise = 0, int rate = Rate)
    {
        string common = FormattableString.Invariant($"noise-rms={noise} timescale={timescale}");
        string[] trackers = [common, $"{common} timescale=auto", $"{common} method=gppad lag=100"];
        double[] followers = new double[4], snr = new double[trackers.Length], coverage = new double[trackers.Length];
        for (int draw = 0; draw < Draws; draw++)
        {
            float[] fine = carrier(100 + draw), truth = Envelope(fine.Length, timescale * rate / 1000.0, draw);
            float[] input = truth.Times(fine).Plus(White(fine.Length, 200 + draw, noise));
            float[] wanted = Followers.PerMillisecond(truth, rate);
            float[] power = Followers.PerMillisecond(input.Times(input), rate);
            float[] hilbert = Followers.PerMillisecond(Followers.Hilbert(input, rate), rate);
            followers[0] += Widths.Max(width => Snr(wanted, Followers.Rms(power, width)));
            followers[1] += Snr(wanted, hilbert);
            followers[2] += Widths.Max(width => Snr(wanted, Followers.Smooth(hilbert, width)));
            followers[3] += Widths.Max(width => Snr(wanted, Followers.SquareAndLowPass(power, width)));
            foreach ((int i, string settings) in trackers.Index())
            {
                Tracking result = Tracking.Run(input, settings, rate);
                snr[i] += result.Snr(truth);
                coverage[i] += result.Coverage(truth);
            }
        }

        Table.Row(
        [
            name,
            .. followers.Select(total => $"{total / Draws:F1}"),
            .. snr.Zip(coverage, (total, covered) => $"{total / Draws:F1} ({100 * covered / Draws:F0}%)"),
        ]);
    }
}

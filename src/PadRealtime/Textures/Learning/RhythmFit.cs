using PadRealtime.Numerics;
using PadRealtime.Spectral;

namespace PadRealtime.Textures.Learning;

/// <summary>
/// Finds cycles in the drives, such as a rotor's or a cricket's. A Gaussian modulator cannot hold one: it would fade in
/// and out, and its harmonics would not keep in step.
/// </summary>
internal static class RhythmFit
{
    private const double SlowestHertz = 1.5, FastestHertz = 150;

    /// <summary>A cycle's tempo stays within this share of itself.</summary>
    private const double Tolerance = 0.2;

    /// <summary>In a band that has a cycle, those tempos stand this far above the slower and the faster ones.</summary>
    private const float Prominence = 2.7f;

    /// <summary>And they hold this much of its variance.</summary>
    private const double LeastShare = 0.1;

    /// <summary>Takes the strongest cycles out of the drives.</summary>
    public static List<Rhythm> Extract(float[][] drives, double perSecond)
    {
        List<Rhythm> rhythms = [];
        while (rhythms.Count < TextureModel.MostRhythms && Strongest(drives, perSecond) is (double hertz, int leader))
        {
            rhythms.Add(TakeOut(drives, perSecond, hertz, leader));
        }

        return rhythms;
    }

    /// <summary>The share of a band's drive that is rhythm.</summary>
    public static double Variance(IEnumerable<Rhythm> rhythms, int band) =>
        rhythms.Sum(rhythm => rhythm.Weights.Sum(row => row[band] * row[band] / 2));

    private static Rhythm TakeOut(float[][] drives, double perSecond, double hertz, int leader)
    {
        double[] phase = FollowPhase(drives, hertz / perSecond, leader);
        float[][] weights =
            [.. Enumerable.Range(0, 2 * TextureModel.Harmonics).Select(_ => new float[TextureBands.Count])];
        float[] wave = new float[phase.Length];
        for (int row = 0; row < weights.Length && ((row / 2) + 1) * hertz < 0.4 * perSecond; row++)
        {
            for (int t = 0; t < wave.Length; t++)
            {
                wave[t] = (float)Math.Cos((((row / 2) + 1) * phase[t]) - (row % 2 * Math.PI / 2));
            }

            foreach ((int band, float[] drive) in drives.Index())
            {
                double sum = 0;
                for (int t = 0; t < wave.Length; t++)
                {
                    sum += drive[t] * wave[t];
                }

                weights[row][band] = (float)(2 * sum / wave.Length);
                for (int t = 0; t < wave.Length; t++)
                {
                    drive[t] -= weights[row][band] * wave[t];
                }
            }
        }

        int span = (int)Math.Min(2 * perSecond / hertz, phase.Length / 2);
        double[] tempos = [.. phase.Zip(phase.Skip(span), (a, b) => (b - a) / span * perSecond / Math.Tau)];
        double mean = tempos.Average(), drift = Math.Sqrt(tempos.Average(tempo => Math.Pow((tempo / mean) - 1, 2)));
        return new Rhythm((float)mean, (float)Math.Min(drift, TextureJson.MostDrift), weights);
    }

    private static (double Hertz, int Leader)? Strongest(float[][] drives, double perSecond)
    {
        // Fewer than seven frames would show peaks by chance.
        var welch =
            new Welch(1 << BitOperations.Log2((uint)Math.Min(4 * perSecond, drives[0].Length / 4.0)), perSecond);
        double hertzPerBin = welch.HertzPerBin;
        float[][] spectra = [.. drives.Select(drive => welch.Mean(drive))];
        (double Variance, int Bin, int Leader) best = (0, 0, 0);
        for (int k = Math.Max(4, (int)(SlowestHertz / hertzPerBin)); k * hertzPerBin < FastestHertz; k += 1 + (k / 30))
        {
            Range Around(double from, double to) => (int)Math.Round(from * k)..((int)Math.Round(to * k) + 1);
            Range near = Around(1 - Tolerance, 1 + Tolerance);
            double[] variances = [.. spectra.Select(spectrum =>
            {
                float MeanOf(Range bins) => Sums.Mean(spectrum.AsSpan(bins));
                float flanks = Math.Max(MeanOf(Around(0.4, 0.65)), MeanOf(Around(1.4, 1.75)));
                double variance = (float)Sums.Sum(spectrum.AsSpan(near)) * hertzPerBin;
                return MeanOf(near) > Prominence * flanks && variance > LeastShare ? variance : 0;
            })];
            if (variances.Sum() > best.Variance)
            {
                int leader = Array.IndexOf(variances, variances.Max());
                float[] peak = spectra[leader][near];
                best = (variances.Sum(), near.Start.Value + Array.IndexOf(peak, peak.Max()), leader);
            }
        }

        return best.Bin == 0 ? null : (best.Bin * hertzPerBin, best.Leader);
    }

    /// <summary>
    /// The cycle's unwrapped phase, from all the bands, each turned and weighted to agree with the leader.
    /// </summary>
    private static double[] FollowPhase(float[][] drives, double cyclesPerValue, int leader)
    {
        int length = drives[0].Length;
        Complex[] turn = [.. Enumerable.Range(0, length)
            .Select(t => Complex.FromPolarCoordinates(1, -Math.Tau * cyclesPerValue * t))];
        Complex[] values = new Complex[length];
        Complex[] Baseband(float[] drive)
        {
            for (int t = 0; t < length; t++)
            {
                values[t] = drive[t] * turn[t];
            }

            // Forwards and backwards, so that nothing is delayed.
            for (int pass = 0; pass < 2; pass++, Array.Reverse(values))
            {
                Complex state = 0;
                foreach (ref Complex value in values.AsSpan())
                {
                    value = state += (value - state) * (Math.Tau * Tolerance / 2 * cyclesPerValue);
                }
            }

            return values;
        }

        Complex[] reference = [.. Baseband(drives[leader])], sum = new Complex[length];
        foreach (Complex[] band in drives.Select(Baseband))
        {
            Complex agreement = reference.Zip(band, (a, b) => a * Complex.Conjugate(b)).Aggregate(Complex.Add);
            for (int t = 0; t < length; t++)
            {
                sum[t] += agreement * band[t];
            }
        }

        double[] phase = new double[length];
        for (int t = 1; t < length; t++)
        {
            phase[t] = phase[t - 1] + (Math.Tau * cyclesPerValue) + (sum[t] * Complex.Conjugate(sum[t - 1])).Phase;
        }

        return phase;
    }
}

using MathNet.Numerics.IntegralTransforms;
using PadRealtime.Numerics;
using PadRealtime.Repair;
using PadRealtime.Spectral;

namespace PadRealtime.Benchmarks.Reports;

/// <summary>Gives the samples of a gap, which are NaN in the sound.</summary>
internal delegate float[] Fill(float[] holed, int rate, Range gap);

/// <summary>Where the reports put gaps, how they score fills, and the two fills that need no training.</summary>
internal static class Gaps
{
    private const double MarginSeconds = 0.2;

    public static float[] AtUnitPower(Recording recording, int rate)
    {
        // Whole seconds, so that both lengths are exact.
        int seconds = (recording.Samples.Length / recording.Rate) + 1;
        Complex[] from = new Complex[seconds * recording.Rate], to = new Complex[seconds * rate];
        recording.Samples.Select(x => new Complex(x, 0)).ToArray().CopyTo(from, 0);
        Fourier.Forward(from);
        Array.Copy(from, 1, to, 1, (Math.Min(from.Length, to.Length) / 2) - 1);
        Fourier.Inverse(to);
        float[] samples = Make((int)((long)recording.Samples.Length * rate / recording.Rate), i => to[i].Real);
        double rms = samples.Rms();
        return Make(samples.Length, i => samples[i] / rms);
    }

    /// <summary>Up to so many gaps, spread over the places where the sound is near its RMS or above it.</summary>
    public static IEnumerable<Range> InLoudParts(float[] sound, int rate, int milliseconds, int count)
    {
        int margin = (int)(MarginSeconds * rate), length = milliseconds * rate / 1000, spacing = rate * 83 / 1000;
        double threshold = 0.8 * sound.Rms();
        Range[] loud = [.. Enumerable.Range(0, Math.Max(0, sound.Length - (2 * margin) - length) / spacing)
            .Select(i => margin + (i * spacing)).Select(start => start..(start + length))
            .Where(gap => sound[gap].Rms() > threshold)];
        return loud.Length <= count ? loud : Enumerable.Range(0, count).Select(i => loud[i * loud.Length / count]);
    }

    public static double Score(Fill fill, float[] sound, int rate, Range gap)
    {
        int margin = (int)(MarginSeconds * rate);
        float[] holed = sound[(gap.Start.Value - margin)..(gap.End.Value + margin)];
        holed.AsSpan(margin..^margin).Fill(float.NaN);
        return Repairs.Snr(sound[gap], fill(holed, rate, margin..(holed.Length - margin)));
    }

    public static float[] Repair(float[] holed, int rate, Range gap) =>
        Repairs.Run(new Repairer { Searches = false }, holed, new(rate, 1)).Output[gap];

    /// <summary>Janssen's interpolation: five rounds, an order of 16 ms, and 40 ms on each side.</summary>
    public static float[] Autoregressive(float[] holed, int rate, Range gap)
    {
        int context = rate * 40 / 1000, order = rate * 16 / 1000, length = gap.End.Value - gap.Start.Value;
        double[] piece = [.. holed[(gap.Start.Value - context)..(gap.End.Value + context)].Select(x => (double)x)];
        var levinson = new Levinson(Math.Max(order + 1, length));
        double[] Correlation(double[] x, int lags) =>
            [.. Enumerable.Range(0, lags).Select(lag => lag < x.Length ? Spans.Dot(x.AsSpan(lag), x) : 0)];

        piece.AsSpan(context, length).Clear();
        for (int round = 0; round < 5; round++)
        {
            double[] tapered = [.. piece];
            Tapers.FadeEnds(tapered, tapered.Length / 2);
            double[] correlation = Correlation(tapered, order + 1);
            correlation[0] *= 1 + 1e-9;
            double[] precision = Correlation([.. levinson.Whiten(correlation)], order + length);
            double[] kernel = [.. precision[1..(order + 1)].Reverse(), .. precision[..(order + 1)]];
            piece.AsSpan(context, length).Clear();
            double[] pull =
                [.. Enumerable.Range(context - order, length).Select(i => -Spans.Dot(kernel, piece.AsSpan(i)))];
            levinson.Solve(precision.AsSpan(0, length), pull, piece.AsSpan(context, length));
        }

        return Make(length, i => piece[context + i]);
    }
}

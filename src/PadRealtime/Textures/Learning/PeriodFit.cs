namespace PadRealtime.Textures.Learning;

/// <summary>Whether events keep time, from the autocorrelation of their onsets.</summary>
internal static class PeriodFit
{
    private const double Shortest = 0.06, Longest = 4, Step = 0.002, Tolerance = 0.015, LeastCorrelation = 0.5;

    /// <summary>The period in seconds, or 0.</summary>
    public static float Of(SharpEvent[] events, double seconds)
    {
        double[] weights = [.. events.Select(Weight)];
        (double Lag, double Weight)[] pairs =
        [
            .. from i in Enumerable.Range(0, events.Length)
               from j in Enumerable.Range(0, i)
               select ((double)events[i].Start - events[j].Start, weights[i] * weights[j]),
        ];
        double[] correlation = new double[(int)(Math.Min(Longest, seconds / 3.5) / Step)];
        if (events.Length < 4)
        {
            return 0;
        }

        double power = weights.Sum(weight => weight * weight);
        foreach ((double lag, double weight) in pairs)
        {
            int end = (int)Math.Min(correlation.Length, ((lag + Tolerance) / Step) + 1);
            for (int i = (int)(Math.Max(Shortest, lag - Tolerance) / Step); i < end; i++)
            {
                double near = Math.Max(0, 1 - Math.Pow(((i * Step) - lag) / Tolerance, 2));
                correlation[i] += weight * near / power / (1 - (i * Step / seconds));
            }
        }

        (double chance, double best) = (correlation.Average(), correlation.Max());
        if (best - chance < LeastCorrelation)
        {
            return 0;
        }

        // Every multiple of the period does as well as it does.
        int peak = Array.FindIndex(correlation, value => value - chance > 0.85 * (best - chance));
        double period = peak * Step;
        for (double most = 1; most * period < 2 * seconds; most *= 2)
        {
            (double moment, double norm) = (0, 0);
            foreach ((double lag, double weight) in pairs)
            {
                double beats = Math.Round(lag / period);
                bool counts = beats <= most && Math.Abs(lag - (beats * period)) < Tolerance;
                moment += counts ? weight * beats * lag : 0;
                norm += counts ? weight * beats * beats : 0;
            }

            period = norm > 0 ? moment / norm : period;
        }

        return (float)period;
    }

    /// <summary>About as loudness grows.</summary>
    private static double Weight(SharpEvent each) => Math.Pow(each.Drops.Select((row, cell) =>
        (SharpEvent.Edges[cell + 1] - SharpEvent.Edges[cell])
        * row[8..].Sum(drop => Math.Pow(10, (each.Decibels - drop) / 10))).Sum(), 0.35);
}

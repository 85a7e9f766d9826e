namespace PadRealtime.Design.Modal;

/// <summary>
/// Pairs two models' modes for a morph, in order, so that no two glides cross. It makes as many pairs as it can, but
/// gives one up to bring several others to the same interval: a missing harmonic does not put the rest out of step.
/// </summary>
internal static class ModePairing
{
    /// <summary>The interval between the models is one between two of this many lowest modes.</summary>
    private const int Anchors = 4;

    /// <summary>A pair this far from the interval, in log frequency, is half in tune.</summary>
    private const double Tolerance = 0.02;

    /// <summary>Every mode of both, once. One without a partner has null beside it.</summary>
    public static (Mode? From, Mode? To)[] Of(Mode[] from, Mode[] to)
    {
        double[,] scores = from.Take(Anchors).SelectMany(a => to.Take(Anchors).Select(b => Interval(a, b)))
            .OrderBy(Math.Abs)
            .Select(interval => Scores(from, to, interval))
            .MaxBy(table => Math.Round(table[0, 0], 6))!;
        List<(Mode?, Mode?)> pairs = [];
        for ((int i, int j) = (0, 0); i < from.Length || j < to.Length;)
        {
            pairs.Add(
                i < from.Length && scores[i, j] == scores[i + 1, j] ? (from[i++], null)
                : scores[i, j] == scores[i, j + 1] ? (null, to[j++])
                : (from[i++], to[j++]));
        }

        return [.. pairs];
    }

    /// <summary>The best score of the modes from i and j on: 1 for a pair, and up to 1 for being in tune.</summary>
    private static double[,] Scores(Mode[] from, Mode[] to, double interval)
    {
        double[,] scores = new double[from.Length + 1, to.Length + 1];
        for (int i = from.Length - 1; i >= 0; i--)
        {
            for (int j = to.Length - 1; j >= 0; j--)
            {
                double off = (Interval(from[i], to[j]) - interval) / Tolerance;
                double paired = scores[i + 1, j + 1] + 1 + (1 / (1 + (off * off)));
                scores[i, j] = Math.Max(paired, Math.Max(scores[i + 1, j], scores[i, j + 1]));
            }
        }

        return scores;
    }

    private static double Interval(Mode from, Mode to) => Math.Log((double)to.Hertz / from.Hertz);
}

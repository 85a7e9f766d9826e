using PadRealtime.Threading;

namespace PadRealtime.Analysis.White;

/// <summary>
/// Finds the time-scale with the most evidence under Laplace's approximation (Turner 2010, 3.2.5.2). Evidence is only
/// comparable on the same cells, so each comparison is between neighbours, on the cells of the faster. Time-scales are
/// in frames.
/// </summary>
internal sealed class TimescaleSearch(
    WhitePad model, Sound sound, ExcerptSampler sampler, double noisePower, double shortest)
{
    /// <summary>A long sound is judged by this many excerpts.</summary>
    private const int Excerpts = 16;

    private const int CoarseCells = 4096, FineCells = 16384, MostMoves = 6;
    private const double FineStep = 1.25;

    /// <summary>The nats by which a time-scale must beat a slower one, so that steady sound gets the slowest.</summary>
    private const double Handicap = 2;

    private readonly double _longest = Math.Max(shortest, sound.Frames / 2.0);

    /// <summary>Cells hold whole periods of this many frames, so that a buzz's pulses are no evidence.</summary>
    public int Period { get; init; } = 1;

    /// <summary>The best of every octave, since the evidence may have several peaks.</summary>
    public double Scan(DemodulationParameters parameters, ProgressScope scope)
    {
        (double best, double most, double evidence) = (shortest, 0, 0);
        for (double timescale = shortest; 2 * timescale <= _longest; timescale *= 2)
        {
            scope.Report(Math.Log(timescale / shortest) / Math.Log(_longest / shortest));
            double[] pair = Evidence([timescale, 2 * timescale], parameters, CoarseCells, out double share);
            evidence += pair[1] - pair[0] + (Handicap / share);
            if (evidence > most)
            {
                (best, most) = (2 * timescale, evidence);
            }
        }

        return best;
    }

    /// <summary>Climbs to the nearest peak, by parabolas in log time-scale.</summary>
    public double Refine(double timescale, DemodulationParameters parameters, ProgressScope scope)
    {
        for (int move = 0; move < MostMoves; move++)
        {
            scope.Report((double)move / MostMoves);
            double[] neighbours = [timescale / FineStep, timescale, timescale * FineStep];
            double[] e = Evidence(neighbours, parameters, FineCells, out _);
            double slope = (e[2] - e[0]) / 2, bend = (2 * e[1]) - e[0] - e[2];
            double steps = Math.Abs(slope) < 2 * bend ? slope / bend : double.CopySign(2, slope);
            double next = Math.Clamp(timescale * Math.Pow(FineStep, steps), shortest, _longest);
            if (Math.Abs(steps) < 1 || next == timescale)
            {
                return next;
            }

            timescale = next;
        }

        return timescale;
    }

    /// <summary>The log evidence for each time-scale, judged by a <paramref name="share"/> of the sound.</summary>
    private double[] Evidence(double[] timescales, DemodulationParameters parameters, int mostCells, out double share)
    {
        int hop = Period * Math.Max(1, model.Hop(timescales[0], parameters.SampleWorth) / Period);
        share = Math.Min(1, (double)mostCells * hop / sound.Frames);
        int length = share < 1 ? mostCells / Excerpts : mostCells;
        BandedPrior[] priors = Array.ConvertAll(timescales, timescale => model.Prior(timescale / hop));
        Cells? steady = SteadyCells.Suit(sound, parameters.SampleWorth)
            ? SteadyCells.OrPlain(sound, hop, parameters.SampleWorth, timescales[0])
            : null;
        double[] evidence = new double[timescales.Length];
        foreach ((int start, double weight) in share < 1 ? sampler.Excerpts(Excerpts, length * hop) : [(0, 1)])
        {
            Cells cells = steady?.Slice(start / hop, length)
                ?? Cells.Measure(sound, hop, parameters.SampleWorth, start, length);
            var likelihood = new CellLikelihood(cells, model.Link, parameters, noisePower);
            for (int i = 0; i < priors.Length; i++)
            {
                evidence[i] += weight * new LaplacePosterior(priors[i], likelihood, default).LogEvidence;
            }
        }

        return evidence;
    }
}

namespace PadRealtime.Analysis.White;

/// <summary>
/// A tone is far steadier than noise of the same bandwidth. This measures by how much, from the scatter of cells'
/// powers about a fitted envelope.
/// </summary>
internal static class CarrierSteadiness
{
    private const double CellsPerTimescale = 3, FewestCells = 32;

    /// <summary>The longest cells, for a single tone and for a carrier that may beat.</summary>
    private const double ToneSeconds = 0.01, BeatingSeconds = 0.04;

    /// <summary>Narrow-band noise scatters more than this, however much of its wobble the envelope has taken.</summary>
    private const double MostScatter = 0.15;

    /// <summary>Pooling over two periods would hide some of the scatter of noise.</summary>
    private const double StricterForPulses = 4, CellsPerPeriod = 16;

    /// <summary>Cells of whole periods would hide a ripple, so the worst of these lengths counts.</summary>
    private static readonly double[] Lengths = [1, 0.87, 0.76];

    /// <summary>The independent samples that one is worth; 0 unless the carrier is clearly steady.</summary>
    public static double SampleWorth(WhiteFit fit, CarrierColour colour, double noisePower)
    {
        (Sound sound, EnvelopeEstimate estimate) = (fit.Sound, fit.ToEstimate());
        double seconds = Math.Min(
            colour.IsTone ? ToneSeconds : BeatingSeconds, fit.Parameters.TimescaleMs / 1000 / CellsPerTimescale);
        double frames = Math.Min(seconds * sound.Rate, sound.Frames / FewestCells);
        double worth = Lengths.Min(length => Worth((int)Math.Max(1, length * frames), pooled: 1));

        // A tone's or a buzz's power swings within each period, but an envelope slower than that never sees the swing.
        double span = colour.IsTone ? Math.Max(frames, colour.Period) : colour.Period;
        bool repeats = colour.Period > 0 && span > frames / 4
            && span < Math.Min(fit.Parameters.TimescaleMs / 1000 * sound.Rate, sound.Frames / FewestCells);
        int hop = (int)Math.Max(1, Math.Min(span, colour.Period) / CellsPerPeriod);
        return repeats ? Math.Max(worth, Worth(hop, (int)Math.Round(span / hop))) : worth;

        double Worth(int hop, int pooled)
        {
            var cells = Cells.Measure(sound, hop, 1);
            double[] misfits = new double[cells.Length];
            for (int i = 0; i < cells.Length; i++)
            {
                double envelope = estimate.At((((i + 0.5) * hop) - 0.5) / sound.Rate).Envelope;
                misfits[i] = cells.Count[i] > 0 ? (cells.Power[i] / ((envelope * envelope) + noisePower)) - 1 : 0;
            }

            // Twice, so that a pitch that wanders is cancelled too.
            misfits = Pool(Pool(misfits, pooled), pooled);
            double scatter = misfits.Select((misfit, i) => cells.Count[i] * misfit * misfit).Sum() / cells.Count.Sum();

            // The mean of n squares has a relative variance of 2 / n, and the fit has absorbed up to half of it.
            return scatter < MostScatter / (pooled > 1 ? StricterForPulses : 1) ? 1 / (scatter * hop * pooled) : 0;
        }
    }

    private static double[] Pool(double[] values, int count)
    {
        double[] means = new double[values.Length];
        double sum = 0;
        for (int i = 0; i < values.Length; i++)
        {
            sum += values[i] - (i >= count ? values[i - count] : 0);
            means[i] = sum / count;
        }

        return means;
    }
}

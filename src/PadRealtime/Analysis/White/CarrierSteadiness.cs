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

    /// <summary>Cells of whole periods would hide a ripple, so the worst of these lengths counts.</summary>
    private static readonly double[] Lengths = [1, 0.87, 0.76];

    /// <summary>The independent samples that one is worth; 0 unless the carrier is clearly steady.</summary>
    public static double SampleWorth(WhiteFit fit, bool isTone, double noisePower)
    {
        (Sound sound, EnvelopeEstimate estimate) = (fit.Sound, fit.ToEstimate());
        double seconds = Math.Min(
            isTone ? ToneSeconds : BeatingSeconds, fit.Parameters.TimescaleMs / 1000 / CellsPerTimescale);
        double frames = Math.Min(seconds * sound.Rate, sound.Frames / FewestCells);
        return Lengths.Min(length => Worth(Cells.Measure(sound, (int)Math.Max(1, length * frames), 1)));

        double Worth(Cells cells)
        {
            double scatter = 0;
            for (int i = 0; i < cells.Length; i++)
            {
                double envelope = estimate.At((((i + 0.5) * cells.Hop) - 0.5) / sound.Rate).Envelope;
                double misfit = cells.Count[i] > 0 ? (cells.Power[i] / ((envelope * envelope) + noisePower)) - 1 : 0;
                scatter += cells.Count[i] * misfit * misfit;
            }

            // The mean of n squares has a relative variance of 2 / n, and the fit has absorbed up to half of it.
            scatter /= cells.Count.Sum();
            return scatter < MostScatter ? 1 / (scatter * cells.Hop) : 0;
        }
    }
}

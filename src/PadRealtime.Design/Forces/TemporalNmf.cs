using PadRealtime.Numerics;
using PadRealtime.Threading;

namespace PadRealtime.Design.Forces;

/// <summary>
/// Temporal NMF, after Turner and Sahani (2014): the most probable factors when the data are their product times
/// gamma noise, and each activation's logarithm is a Gaussian process. Noise and processes match the start.
/// </summary>
internal sealed class TemporalNmf
{
    /// <summary>Added to data and model, since a ratio of silences means nothing.</summary>
    private const double Floor = 0.03;

    /// <summary>NMF's factors touch zero, whose logarithm would make any process look rough.</summary>
    private const double Least = 1e-3;

    private const int MostSteps = 400;

    private readonly Observations _data;
    private readonly Recursion[][] _priors;

    /// <summary>The logarithms of the activations, then of the weights, a component after another.</summary>
    private readonly double[] _logs;

    /// <summary>The gamma distribution's shape: one over the noise's variance.</summary>
    private readonly double _shape;

    public TemporalNmf(Observations data, Factors start)
    {
        double[][] activations =
            [.. start.Activations.Select(row => row.Select(h => Math.Log(h + (Least * Factors.Peak))).ToArray())];
        _data = data;
        _priors = [.. activations.Select(row => ForcePrior.Matching(row, 1))
            .Select(prior => new[] { prior.At(0, 1), prior.At(1, 1), prior.At(2, 1) })];
        _logs =
        [
            .. activations.SelectMany(row => row),
            .. start.Weights.SelectMany(row => row.Select((w, band) => Math.Log(w + (Least * data.Shares[band])))),
        ];
        _shape = 1 / (1e-4 + (2 * Divergence(_logs, new double[_logs.Length], 1) / Bands / data.Steps));
    }

    private int Bands => _data.Levels.Length;

    private int FirstWeight => _data.Forces * _data.Steps;

    public Factors Solve(ProgressScope scope)
    {
        double[] scales = [.. _logs.Select((_, i) => 1 / Math.Sqrt(i < FirstWeight
            ? (_shape * Bands / 10) + (6 / _priors[i / _data.Steps][2].Variance)
            : _shape * _data.Steps / 10))];
        Optimiser.Minimise(Cost, _logs, scales, MostSteps, 1e-3, scope);
        double[] values = [.. _logs.Select(Math.Exp)];
        return new Factors([.. values[FirstWeight..].Chunk(Bands)], [.. values[..FirstWeight].Chunk(_data.Steps)])
            .Normalised();
    }

    private double Cost(ReadOnlySpan<double> logs, Span<double> gradient) =>
        Divergence(logs, gradient, _shape) + AddRoughness(logs, gradient);

    /// <summary>Itakura and Saito's, times a weight.</summary>
    private double Divergence(ReadOnlySpan<double> logs, Span<double> gradient, double weight)
    {
        double[] values = Array.ConvertAll(logs.ToArray(), Math.Exp);
        Span<double> parts = stackalloc double[_data.Forces];
        double cost = 0;
        gradient.Clear();
        for (int band = 0; band < Bands; band++)
        {
            for (int k = 0; k < _data.Steps; k++)
            {
                double model = Floor;
                for (int r = 0; r < parts.Length; r++)
                {
                    model += parts[r] = values[FirstWeight + (r * Bands) + band] * values[(r * _data.Steps) + k];
                }

                double ratio = (_data.Absolute[band][k] + Floor) / model, slope = weight * (1 - ratio) / model;
                cost += weight * (ratio - Math.Log(ratio) - 1);
                for (int r = 0; r < parts.Length; r++)
                {
                    gradient[FirstWeight + (r * Bands) + band] += slope * parts[r];
                    gradient[(r * _data.Steps) + k] += slope * parts[r];
                }
            }
        }

        return cost;
    }

    private double AddRoughness(ReadOnlySpan<double> logs, Span<double> gradient)
    {
        double cost = 0;
        for (int i = 0; i < FirstWeight; i++)
        {
            Recursion prior = _priors[i / _data.Steps][Math.Min(i % _data.Steps, 2)];
            int previous = Math.Max(i - 1, 0), older = Math.Max(i - 2, 0);
            double surprise = logs[i] - prior.Expect(logs[previous], logs[older]), pull = surprise / prior.Variance;
            cost += surprise * pull / 2;
            gradient[i] += pull;
            gradient[previous] -= pull * prior.Previous;
            gradient[older] -= pull * prior.Older;
        }

        return cost;
    }
}

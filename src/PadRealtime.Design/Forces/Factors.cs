using PadRealtime.Numerics;
using PadRealtime.Threading;
using static PadRealtime.Numerics.Spans;

namespace PadRealtime.Design.Forces;

/// <summary>A matrix, by band and step, as non-negative weights times non-negative activations.</summary>
/// <param name="Weights">By component and band.</param>
/// <param name="Activations">By component and step.</param>
internal sealed record Factors(double[][] Weights, double[][] Activations)
{
    /// <summary>Activations peak here, so a softplus makes their loud parts linearly, the rest in dB.</summary>
    public const double Peak = 8;

    private const int Sweeps = 100;
    private const double Faintest = 1e-4 * Peak;

    /// <summary>
    /// Alternating non-negative least squares, a component at a time. Each new component starts from the step that
    /// the others explain worst, so nothing is random.
    /// </summary>
    public static Factors Of(double[][] matrix, int count, ProgressScope scope)
    {
        double[][] residual = [.. matrix.Select(row => row.ToArray())];
        var factors = new Factors(new double[count][], new double[count][]);
        for (int added = 0; added < count; added++)
        {
            scope.Report((double)added / count);
            int worst = Enumerable.Range(0, matrix[0].Length)
                .MaxBy(step => residual.Sum(row => Math.Max(0, row[step]) * row[step]));
            factors.Weights[added] = [.. residual.Select(row => Math.Max(0, row[worst]))];
            factors.Activations[added] = new double[matrix[0].Length];
            for (int update = 0; update < Sweeps * (added + 1); update++)
            {
                int component = added - (update % (added + 1));
                Update(residual, factors.Weights[component], factors.Activations[component]);
            }
        }

        return factors.Normalised();
    }

    /// <summary>The same product, with each activation peaking at <see cref="Peak"/> and never quite zero.</summary>
    public Factors Normalised()
    {
        double[] scales = [.. Activations.Select(row => Math.Max(row.Max(), 1e-100) / Peak)];
        return new(
            [.. Weights.Select((row, r) => row.Select(weight => weight * scales[r]).ToArray())],
            [.. Activations.Select((row, r) => row.Select(value => Math.Max(value / scales[r], Faintest)).ToArray())]);
    }

    /// <summary>The u whose softplus is each activation.</summary>
    public double[][] Latents() => [.. Activations.Select(row => row.Select(EnvelopeLink.Softplus.Invert).ToArray())];

    private static void Update(double[][] residual, double[] weights, double[] activation)
    {
        AddToResidual(1);
        Array.Clear(activation);
        double norm = Dot(weights, weights) + 1e-100;
        for (int band = 0; band < weights.Length; band++)
        {
            AddScaled(activation, weights[band] / norm, residual[band]);
        }

        foreach (ref double value in activation.AsSpan())
        {
            value = double.MaxNative(value, 0);
        }

        norm = Dot(activation, activation) + 1e-100;
        for (int band = 0; band < weights.Length; band++)
        {
            weights[band] = Math.Max(0, Dot(activation, residual[band]) / norm);
        }

        AddToResidual(-1);

        void AddToResidual(int sign)
        {
            for (int band = 0; band < weights.Length; band++)
            {
                AddScaled(residual[band], sign * weights[band], activation);
            }
        }
    }
}

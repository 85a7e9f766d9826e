using PadRealtime.StateSpace;
using static PadRealtime.Numerics.Spans;

namespace PadRealtime.Filterbanks;

/// <summary>
/// M-PAD's objective (Turner 2010, eq. 5.42). A squared-exponential process is white noise through a Gaussian filter,
/// so each modulator is a row of Gaussian bumps, and the unknowns are their heights, each with a unit normal prior.
/// </summary>
internal sealed class ModulatorPosterior
{
    private readonly ModulatedBank _model;
    private readonly float[] _samples;
    private readonly double[][] _weights;
    private readonly List<(int Modulator, int Start, ReadOnlyMemory<double> Shape)> _bumps = [];

    public ModulatorPosterior(ModulatedBank model, float[] samples)
    {
        (_model, _samples, _weights) = (model, samples, [.. model.Modulators.Select(each => each.Weights.ToArray())]);
        for (int e = 0; e < _weights.Length; e++)
        {
            AddBumps(e, model.Modulators[e].Timescale * model.Carriers.SampleRate / 1000);
        }
    }

    public int Unknowns => _bumps.Count;

    private int Bands => _model.Offsets.Count;

    /// <summary>Minus the log-joint of the heights and the samples, up to a constant.</summary>
    public double Cost(ReadOnlySpan<double> heights, Span<double> gradient)
    {
        double[] envelopes = Envelopes(Modulators(heights));
        ForwardPass pass = _model.Carriers.Filter(_samples, envelopes);
        double[] byMix = BlockSmoother.WeightGradient(pass);
        for (int i = 0; i < byMix.Length; i++)
        {
            byMix[i] *= 1 - Math.Exp(-envelopes[i]); // The softplus's slope, from its value.
        }

        double[][] byModulator =
            [.. _weights.Select(weights => _samples.Select((_, t) => Dot(weights, byMix.AsSpan(t * Bands))).ToArray())];
        for (int k = 0; k < _bumps.Count; k++)
        {
            (int e, int start, ReadOnlyMemory<double> shape) = _bumps[k];
            gradient[k] = heights[k] - Dot(shape.Span, byModulator[e].AsSpan(start));
        }

        return (Dot(heights, heights) / 2) - pass.LogLikelihood;
    }

    /// <summary>The heights that hold each modulator at a level.</summary>
    public double[] Constant(double[] levels)
    {
        double[][] sums = Modulators([.. _bumps.Select(_ => 1.0)]);
        return [.. _bumps.Select(bump => levels[bump.Modulator] / sums[bump.Modulator][0])];
    }

    public double[][] Modulators(ReadOnlySpan<double> heights)
    {
        double[][] modulators = [.. _weights.Select(_ => new double[_samples.Length])];
        for (int k = 0; k < _bumps.Count; k++)
        {
            (int e, int start, ReadOnlyMemory<double> shape) = _bumps[k];
            AddScaled(modulators[e].AsSpan(start, shape.Length), heights[k], shape.Span);
        }

        return modulators;
    }

    /// <summary>Every band's envelope at each sample in turn (eq. 5.40).</summary>
    public double[] Envelopes(double[][] modulators)
    {
        double[] envelopes = new double[_samples.Length * Bands], offsets = [.. _model.Offsets];
        for (int t = 0; t < _samples.Length; t++)
        {
            Span<double> row = envelopes.AsSpan(t * Bands, Bands);
            offsets.CopyTo(row);
            for (int e = 0; e < modulators.Length; e++)
            {
                AddScaled(row, modulators[e][t], _weights[e]);
            }

            foreach (ref double mix in row)
            {
                mix = Math.Max(mix, 0) + Math.Log(1 + Math.Exp(-Math.Abs(mix)));
            }
        }

        return envelopes;
    }

    /// <summary>Two bumps to a time-scale, cut off at four, give its covariance to within a millionth.</summary>
    private void AddBumps(int modulator, double timescale)
    {
        int spacing = (int)(timescale / 2), reach = (int)(4 * timescale), length = _samples.Length;
        double height = Math.Sqrt(spacing / (timescale * Math.Sqrt(Math.PI / 2)));
        double[] Shape(int first, int count) =>
            [.. Enumerable.Range(first, count).Select(t => height * Math.Exp(-(t / timescale) * (t / timescale)))];

        double[]? whole = null;
        for (int centre = -reach; centre < length + reach; centre += spacing)
        {
            int start = Math.Max(0, centre - reach), count = Math.Min(length, centre + reach) - start;
            if (count > 0)
            {
                double[] shape = count < 2 * reach ? Shape(start - centre, count) : whole ??= Shape(-reach, count);
                _bumps.Add((modulator, start, shape));
            }
        }
    }
}

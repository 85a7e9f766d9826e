using PadRealtime.Numerics;
using PadRealtime.Threading;

namespace PadRealtime.Analysis.Cascades;

/// <summary>Inference and learning in a cascade whose levels have been found (Turner 2010, 4.2 and 4.3).</summary>
internal sealed class CascadeFit
{
    private const double CellsPerTimescale = 6;
    private const int Rounds = 2, Steps = 200;

    /// <summary>A round stops when a step gains fewer nats than this for each weight.</summary>
    private const double Tolerance = 1e-6;

    private readonly Sound _sound;
    private readonly Cells _cells;
    private readonly CascadeLevel[] _levels;
    private readonly double[] _envelope, _misfit, _slopes;

    /// <summary>Starts by recursive demodulation, from the slowest level down.</summary>
    public CascadeFit(Sound sound, int block, LevelSpectrum.Fit spectrum)
    {
        double fastest = block * (spectrum.Levels is [var first, ..] ? first.Timescale : 0);
        int hop = (int)Math.Max(block / 2, fastest / CellsPerTimescale);

        // The log RMS of n independent samples has a variance of 1 / 2(n − 1).
        double worth = Math.Min(1, (1 + (0.5 / spectrum.Floor)) / block), stretch = (double)block / hop;
        (_sound, _cells) = (sound, Cells.Measure(sound, hop, worth));
        double[] Row() => new double[_cells.Length];
        (_envelope, _misfit, _slopes) = (Row(), Row(), Row());
        _levels = [.. spectrum.Levels.Select(level => new CascadeLevel(_cells.Length, level.Timescale * stretch))];

        double[] rest = LevelSpectrum.LogLevels(_cells);
        double mean = rest.Average();
        rest = Array.ConvertAll(rest, level => level - mean);
        for (int m = _levels.Length - 1; m >= 0; m--)
        {
            double clutter = spectrum.Floor + spectrum.Levels[..m].Sum(level => level.Density(0));
            _levels[m].Extract(rest, Math.Max(clutter, 1e-4) * stretch / spectrum.Levels[m].Variance);
        }

        // The fastest level carries the sound's scale.
        for (int i = 0; _levels.Length > 0 && i < rest.Length; i++)
        {
            _levels[0].Values[i] *= Math.Exp(mean);
        }
    }

    public Cascade Run(ProgressScope scope)
    {
        for (int round = 0; round < Rounds && _levels.Length > 0; round++)
        {
            Multiply();
            Array.ForEach(_levels, level => level.Learn(_cells, _envelope));
            double[] weights = [.. _levels.SelectMany(level => level.Weights())];
            Cost(weights, new double[weights.Length]);
            double[] scales = [.. _levels.SelectMany(level => level.Prior.Scales(
                2 * _cells.Count.Average() * Spans.Dot(level.Slopes, level.Slopes) / _cells.Length))];
            ProgressScope part = scope.Step(round, Rounds);
            Optimiser.Minimise(Cost, weights, scales, Steps, Tolerance * weights.Length, part);
            Cost(weights, new double[weights.Length]);
        }

        Multiply();
        float[] envelope = Scaled(_envelope, _levels.Length > 0 ? 1 : Math.Sqrt(_sound.Power));
        return new Cascade(Array.ConvertAll(_levels, Modulator), Estimate(envelope, _sound.Silences));
    }

    /// <summary>The negative log joint (eq. 4.6) of every level's weights in turn, and its gradient (F.38).</summary>
    public double Cost(ReadOnlySpan<double> weights, Span<double> gradient)
    {
        for (int m = 0, at = 0; m < _levels.Length; at += _levels[m++].Prior.Weights)
        {
            _levels[m].Synthesise(weights[at..]);
        }

        Multiply();
        double cost = 0.5 * Spans.Dot(weights, weights);
        for (int i = 0; i < _cells.Length; i++)
        {
            double ratio = _cells.Power[i] / (_envelope[i] * _envelope[i]);
            cost += 0.5 * _cells.Count[i] * (ratio - 1 - Math.Log(ratio));
            _misfit[i] = _cells.Count[i] * (1 - ratio);
        }

        for (int m = 0, at = 0; m < _levels.Length; at += _levels[m++].Prior.Weights)
        {
            _misfit.CopyTo(_slopes, 0);
            Spans.Multiply(_slopes, _levels[m].Slopes);
            _levels[m].Prior.PullBack(_slopes, gradient[at..]);
        }

        Spans.AddScaled(gradient, 1, weights);
        return cost;
    }

    private static float[] Scaled(double[] values, double scale) =>
        Array.ConvertAll(values, value => (float)Math.Min(value * scale, float.MaxValue));

    private void Multiply()
    {
        Array.Fill(_envelope, 1);
        Array.ForEach(_levels, level => Spans.Multiply(_envelope, level.Values));
    }

    private EnvelopeEstimate Modulator(CascadeLevel level)
    {
        double mean = level.Values.Average();
        EnvelopeEstimate modulator = Estimate(Scaled(level.Values, 1 / mean));
        modulator.Parameters = level.Parameters with
        {
            TimescaleMs = 1000 * level.Timescale * _cells.Hop / _sound.Rate,
            CarrierVariance = level.Parameters.CarrierVariance / (mean * mean),
        };
        return modulator;
    }

    private EnvelopeEstimate Estimate(float[] values, List<(int Start, int End)>? silences = null) =>
        new(_sound.Rate, _sound.Frames, _cells.Hop, values, values, values, silences);
}

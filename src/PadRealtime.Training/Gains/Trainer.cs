using System.Numerics;
using PadRealtime.Denoising;
using static PadRealtime.Denoising.GainRule;
using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Training.Gains;

/// <summary>Fits the <see cref="GainRule"/> by Adam, on the weighted squared error of its gains.</summary>
internal sealed class Trainer
{
    private const int BatchVectors = 128;
    private const float FirstStep = 0.004f;

    private readonly Random _random = new(1);
    private readonly GainNetwork<Floats> _network;
    private readonly Floats[] _gradient = new Floats[WeightCount];
    private readonly float[] _momentum = new float[WeightCount], _power = new float[WeightCount];

    public Trainer()
    {
        Weights = Signals.Make(WeightCount, i => _random.Gaussian() * (i < SecondStart ? 0.1 : 0.25));
        _network = new GainNetwork<Floats>(Weights);
    }

    public float[] Weights { get; }

    /// <summary>
    /// Makes one pass, with a step that has shrunk by this <paramref name="progress"/>, and returns its loss.
    /// </summary>
    public double Epoch(Example[] examples, double progress)
    {
        _random.Shuffle(examples);
        float step = FirstStep * (float)(0.505 + (0.495 * Math.Cos(Math.PI * progress)));
        double loss = 0;
        for (int i = 0; i < examples.Length; i++)
        {
            loss += Accumulate(ref examples[i]);
            if (i % BatchVectors == BatchVectors - 1)
            {
                Descend(step);
            }
        }

        return loss / examples.Length / Floats.Count;
    }

    private float Accumulate(ref Example example)
    {
        _network.StartFrame(Inputs(ref example.Cues));
        Floats gain = Gain(_network.LogOdds(Inputs(ref example.Cues))), error = gain - example.Ideal;
        Floats slope = example.Weight * error * gain * (Floats.One - gain);

        Span<Floats> secondSlopes = stackalloc Floats[Second], firstSlopes = stackalloc Floats[First];
        _gradient[LastStart] += slope;
        for (int unit = 0; unit < Second; unit++)
        {
            _gradient[LastStart + 1 + unit] += slope * _network.SecondLayer[unit];
            secondSlopes[unit] = slope * Weights[LastStart + 1 + unit];
        }

        Back(SecondStart, _network.FirstLayer, _network.SecondLayer, secondSlopes, firstSlopes);
        Back(0, Inputs(ref example.Cues), _network.FirstLayer, firstSlopes, []);
        return Vector.Sum(example.Weight * error * error);
    }

    /// <summary>
    /// Adds one rectified layer's gradient, and passes the slopes back to its inputs if they are wanted.
    /// </summary>
    private void Back(
        int start,
        ReadOnlySpan<Floats> inputs,
        ReadOnlySpan<Floats> outputs,
        Span<Floats> slopes,
        Span<Floats> inputSlopes)
    {
        for (int unit = 0; unit < outputs.Length; unit++)
        {
            Floats slope = Where(Vector.GreaterThan(outputs[unit], Floats.Zero), Flush(slopes[unit]));
            int at = start + (unit / Block * Block * (1 + inputs.Length)) + (unit % Block);
            _gradient[at] += slope;
            for (int i = 0, weight = at + Block; i < inputs.Length; i++, weight += Block)
            {
                _gradient[weight] = MulAdd(slope, inputs[i], _gradient[weight]);
            }

            for (int i = 0, weight = at + Block; i < inputSlopes.Length; i++, weight += Block)
            {
                inputSlopes[i] = MulAdd(slope, All(Weights[weight]), inputSlopes[i]);
            }
        }
    }

    private void Descend(float step)
    {
        for (int i = 0; i < WeightCount; i++)
        {
            float gradient = Vector.Sum(_gradient[i]);
            _momentum[i] = Flush(float.Lerp(_momentum[i], gradient, 0.1f));
            _power[i] = float.Lerp(_power[i], (gradient * gradient) + 1e-6f, 0.01f);
            Weights[i] -= step * _momentum[i] / MathF.Sqrt(_power[i]);
        }

        Array.Clear(_gradient);
    }
}

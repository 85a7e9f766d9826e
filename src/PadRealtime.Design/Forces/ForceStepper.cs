using static PadRealtime.Design.Forces.ForceModel;
using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Design.Forces;

/// <summary>
/// Runs a <see cref="ForceModel"/> in real time, a band to a lane. Whatever the forces, each amplitude stays between
/// zero and <see cref="Ceiling"/> times its level, and dies away when they stop. Only the constructor allocates.
/// </summary>
internal sealed class ForceStepper
{
    private const int Ring = LongestDelay + 1;

    /// <summary>Smaller states and coefficients become zero, so that no product is denormal.</summary>
    private const float Negligible = 1e-12f;

    // A group's coefficients, in order; the feedback is followed by the sensitivities.
    private const int Level = 0, Damping = 1, Exponent = 2, Feedback = 3;

    private readonly ForceModel _model;
    private readonly int _terms;
    private readonly float[] _coefficients, _forces, _amplitudes;
    private readonly Floats[] _past;
    private int _now;

    public ForceStepper(ForceModel model)
    {
        int groups = Groups(model.Bands.Length);
        _model = model;
        _terms = Feedback + model.FeedbackDelays.Length + (model.ForceCount * model.Lags.Length);
        _coefficients = new float[groups * _terms * Floats.Count];
        _forces = new float[model.ForceCount * Ring];
        _amplitudes = new float[groups * Floats.Count];
        _past = new Floats[groups * Ring];
        for (int band = 0; band < model.Bands.Length; band++)
        {
            Blend(band, model.Bands[band], model.Bands[band], 0);
        }
    }

    /// <summary>Sets a band's parameters on the line between two sets of this model's shape. Its state stays.</summary>
    public void Blend(int band, ForceBand from, ForceBand to, float amount)
    {
        float perStep = 1 / _model.StepRate, linearity = Mix(from.Linearity, to.Linearity), feedback = 0;
        float damping = Math.Min(1, Mix(from.Damping, to.Damping) / _model.StepRate);
        for (int p = 0; p < from.Feedback.Length; p++)
        {
            feedback += Mix(from.Feedback[p], to.Feedback[p]);
        }

        float feedbackScale = feedback > 0 ? Math.Min(perStep, (float)MostFeedback(damping, linearity) / feedback) : 0;
        int at = (band / Floats.Count * _terms * Floats.Count) + (band % Floats.Count);
        Put(Mix(from.Level, to.Level));
        Put(damping);
        Put(linearity - 1);
        for (int p = 0; p < from.Feedback.Length; p++)
        {
            Put(feedbackScale * Mix(from.Feedback[p], to.Feedback[p]));
        }

        for (int r = 0; r < from.Sensitivity.Length; r++)
        {
            for (int q = 0; q < from.Sensitivity[r].Length; q++)
            {
                Put(perStep * Mix(from.Sensitivity[r][q], to.Sensitivity[r][q]));
            }
        }

        float Mix(float a, float b) => float.Lerp(a, b, amount);

        void Put(float value)
        {
            _coefficients[at] = Math.Abs(value) > Negligible ? value : 0;
            at += Floats.Count;
        }
    }

    public void Reset()
    {
        Array.Clear(_past);
        Array.Clear(_forces);
    }

    /// <summary>Takes each force's value g(u), and gives each band's amplitude, valid until the next step.</summary>
    public ReadOnlySpan<float> Step(ReadOnlySpan<float> forces)
    {
        int count = _forces.Length / Ring;
        _now = (_now + 1) % Ring;
        for (int r = 0; r < count; r++)
        {
            _forces[(r * Ring) + _now] = forces[r] > Negligible ? Math.Min(forces[r], LargestForce) : 0;
        }

        Span<Floats> amplitudes = Vectors(_amplitudes.AsSpan());
        for (int group = 0; group < amplitudes.Length; group++)
        {
            ReadOnlySpan<Floats> terms = Vectors(_coefficients.AsSpan()).Slice(group * _terms, _terms);
            Span<Floats> past = _past.AsSpan(group * Ring, Ring);
            Floats x = past[Ago(1)];
            Floats lost = terms[Damping] * Exp(terms[Exponent] * Log(Max(x, All(Negligible))));
            x *= Max(Floats.One - lost, Floats.Zero);
            int term = Feedback;
            foreach (int delay in _model.FeedbackDelays)
            {
                x = MulAdd(terms[term++], past[Ago(1 + delay)], x);
            }

            for (int r = 0; r < count; r++)
            {
                foreach (int lag in _model.Lags)
                {
                    x = MulAdd(terms[term++], All(_forces[(r * Ring) + Ago(lag)]), x);
                }
            }

            past[_now] = x = Where(Vector.GreaterThan(x, All(Negligible)), Min(x, All(Ceiling)));
            amplitudes[group] = x * terms[Level];
        }

        return _amplitudes.AsSpan(0, _model.Bands.Length);
    }

    private int Ago(int steps) => (_now - steps) & (Ring - 1);
}

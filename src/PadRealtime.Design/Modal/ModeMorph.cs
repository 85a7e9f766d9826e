using PadRealtime.Design.Forces;

namespace PadRealtime.Design.Modal;

/// <summary>
/// The modes of a model, or of a point between two: parameters are mixed linearly and frequencies logarithmically. Each
/// model keeps a force of its own, so a strike's high sensitivity never meets a note's long excitation.
/// </summary>
internal sealed class ModeMorph
{
    private readonly (ForceBand From, ForceBand To, double Hertz, double Ratio)[] _pairs;
    private readonly ForceStepper _stepper;
    private readonly double[] _hertz;
    private readonly float[] _forces = new float[2];
    private float _amount = float.NaN;

    public ModeMorph(ModalModel from, ModalModel to, float amount)
    {
        _pairs = [.. ModePairing.Of([.. from.Modes], [.. to.Modes]).Select(pair =>
        {
            // A mode without a partner stays as it is, and fades.
            (ForceBand? a, ForceBand? b) = (pair.From?.ToBand(from.Linearity, 0), pair.To?.ToBand(to.Linearity, 1));
            (double start, double end) = ((pair.From ?? pair.To)!.Hertz, (pair.To ?? pair.From)!.Hertz);
            return (a ?? (b! with { Level = 0 }), b ?? (a! with { Level = 0 }), start, end / start);
        })];
        _stepper = new(new ForceModel(ModalModel.StepRate, [], [0], [.. _pairs.Select(pair => pair.From)]));
        _hertz = new double[_pairs.Length];
        MoveTo(amount);
    }

    public ReadOnlySpan<double> Hertz => _hertz;

    public void Reset() => _stepper.Reset();

    public void MoveTo(float amount)
    {
        if (amount == _amount)
        {
            return;
        }

        _amount = amount;
        for (int mode = 0; mode < _pairs.Length; mode++)
        {
            _stepper.Blend(mode, _pairs[mode].From, _pairs[mode].To, amount);
            _hertz[mode] = _pairs[mode].Hertz * Math.Pow(_pairs[mode].Ratio, amount);
        }
    }

    /// <summary>Takes the force on each model, and gives the amplitudes, valid until the next step.</summary>
    public ReadOnlySpan<float> Step(float onFrom, float onTo)
    {
        (_forces[0], _forces[1]) = (onFrom, onTo);
        return _stepper.Step(_forces);
    }
}

namespace PadRealtime.Analysis.Stretching;

/// <summary>
/// Which moment of the input each moment of the output shows. An attack lands at its time times the factor, and the
/// sound around it passes at its own speed; what lies between attacks makes up the difference.
/// </summary>
internal sealed class TimeMap
{
    private readonly double _factor;
    private readonly int _guard, _horizon;
    private double _input;
    private long _output;

    /// <param name="sampleRate">In Hz.</param>
    /// <param name="factor">The output's length over the input's.</param>
    /// <param name="guard">How many frames on each side of an attack are not stretched.</param>
    public TimeMap(int sampleRate, double factor, int guard)
    {
        int spacing = (int)(3 * guard / Math.Min(1, factor));
        (_factor, _guard, _horizon, Onsets) = (factor, guard, spacing, new Onsets(sampleRate, spacing));
        (_input, _output) = (-guard, -guard);
        Lookahead = _horizon + spacing + (2 * Onsets.Block);
    }

    public Onsets Onsets { get; }

    /// <summary>How far past an output's time over the factor the input must have been heard, in frames.</summary>
    public int Lookahead { get; }

    /// <summary>Moves on to a later frame of the output.</summary>
    public (long Input, bool IsAttack) Advance(long output)
    {
        Queue<long> onsets = Onsets.Found;
        while (onsets.TryPeek(out long past) && output > Landing(past) + _guard)
        {
            onsets.Dequeue();
        }

        double even = output / _factor;
        bool isNear = onsets.TryPeek(out long onset) && onset <= even + _horizon;
        bool isAttack = isNear && output >= Landing(onset) - _guard;
        if (isAttack)
        {
            _input = onset + output - Landing(onset);
        }
        else
        {
            (double toInput, double toOutput) = isNear
                ? (onset - _guard, Landing(onset) - _guard)
                : (even + (_horizon / 2.0), output + (_horizon / 2.0 * _factor));
            _input += (toInput - _input) * (output - _output) / (toOutput - _output);
        }

        _output = output;
        return ((long)Math.Round(_input), isAttack);
    }

    /// <summary>Where a frame of the input belongs in the output.</summary>
    public long Landing(long input) => (long)Math.Round(input * _factor, MidpointRounding.AwayFromZero);
}

namespace PadRealtime.Envelopes;

/// <summary>
/// Takes a level for each hop as it arrives, and gives a ceiling over those levels for the sound that is about to
/// leave, a lag later. The ceiling slopes up before a high level and down after it, so a gain can follow it smoothly.
/// </summary>
internal sealed class Lookahead
{
    /// <summary>The slopes, as factors a hop: 2 dB and 1 dB.</summary>
    private const float Attack = 0.8f, Release = 0.89f;

    /// <summary>The longest approach, which climbs 46 dB.</summary>
    private const int AttackHops = 24;

    /// <summary>Anything lower counts as nothing, which keeps the release out of the denormal range.</summary>
    private const float Least = 1e-12f;

    /// <summary>The last levels, twice over so that they can always be read in one run, oldest first.</summary>
    private readonly float[] _levels;
    private readonly float[] _weights;
    private readonly int _hops;
    private int _oldest;
    private float _ceiling;

    /// <param name="layout">The stream's shape.</param>
    /// <param name="earlyHops">How much sooner than a level's own hop the ceiling must reach it.</param>
    public Lookahead(TrackerLayout layout, int earlyHops)
    {
        // A gain is interpolated over the hop of output before it and the hop after, which may straddle three of input.
        _hops = Math.Max(1, (layout.Lag + layout.Hop - 1) / layout.Hop);
        int covered = (layout.Lag % layout.Hop == 0 ? 2 : 3) + earlyHops;
        _levels = new float[2 * _hops];
        _weights = new float[Math.Min(_hops, covered + AttackHops)];
        for (int i = 0; i < _weights.Length; i++)
        {
            _weights[i] = MathF.Pow(Attack, Math.Max(0, i + 1 - covered));
        }
    }

    public void Reset()
    {
        Array.Clear(_levels);
        _ceiling = 0;
    }

    public float Next(float level)
    {
        _levels[_oldest] = _levels[_oldest + _hops] = level > Least ? level : 0;
        _oldest = _oldest + 1 == _hops ? 0 : _oldest + 1;
        float ceiling = _ceiling > Least ? _ceiling * Release : 0;
        for (int i = 0; i < _weights.Length; i++)
        {
            ceiling = float.MaxNative(ceiling, _levels[_oldest + i] * _weights[i]);
        }

        return _ceiling = ceiling;
    }
}

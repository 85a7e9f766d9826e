using PadRealtime.Numerics;

namespace PadRealtime.Textures.Synthesis;

/// <summary>
/// Gives a recording's moments an endless new order with the same timing. It follows them as they came, and after a
/// pause is likely to go on from elsewhere. So clusters stay whole, and gaps keep their distribution. With a period it
/// only ever moves by whole periods.
/// </summary>
/// <param name="starts">Each cue's time, in order.</param>
/// <param name="seconds">When they would come round again: later than all of them.</param>
/// <param name="period">0 for none.</param>
/// <param name="random">The same for every channel.</param>
internal sealed class CueSequencer(float[] starts, float seconds, float period, CounterRandom random)
{
    /// <summary>The mean time between moves, and how far from the beat a cue may lie.</summary>
    private const float RunSeconds = 0.4f, BeatTolerance = 0.015f;

    /// <summary>Of so many places drawn, the one that was heard longest ago is taken.</summary>
    private const int Draws = 3;

    private readonly long[] _lastPlayed = new long[starts.Length];
    private long _played;
    private int _next;
    private double _wait;

    public void Reset()
    {
        Array.Clear(_lastPlayed);
        (_played, _next) = (0, (int)(random[-1].Uniform * starts.Length));
        _wait = starts.Length == 0 ? double.PositiveInfinity : random[-2].Uniform * GapBefore(_next);
    }

    public void Advance(float elapsed) => _wait -= elapsed;

    /// <summary>Takes a cue that is due, with randomness of its own.</summary>
    public bool TryTake(out int cue, out CounterRandom variation)
    {
        (cue, variation) = (_next, random[_played]);
        if (_wait >= 0)
        {
            return false;
        }

        if (variation[-1].Uniform < ChanceOfMoving(cue))
        {
            cue = period > 0 ? OnTheBeat(cue, variation[-2]) : Elsewhere(variation[-2]);
        }

        _lastPlayed[cue] = ++_played;
        _next = (cue + 1) % starts.Length;

        // Never quite nothing, so that a hop's work has an end.
        _wait += Math.Max(GapBefore(_next), 1e-4);
        return true;
    }

    private float GapBefore(int cue) => starts[cue] - (cue == 0 ? starts[^1] - seconds : starts[cue - 1]);

    private float ChanceOfMoving(int cue) => 1 - MathF.Exp(-MathF.Max(GapBefore(cue), 1e-4f) / RunSeconds);

    /// <summary>It arrives at a cue as often as it leaves from it, so that all are heard equally.</summary>
    private int Elsewhere(CounterRandom draws)
    {
        int best = -1;
        for (int i = 0, found = 0; found < Draws && (i < 400 || best < 0); i++)
        {
            int cue = (int)(draws[i].Uniform * starts.Length);
            if (i >= 400 || draws[i][0].Uniform < ChanceOfMoving(cue))
            {
                best = best < 0 || _lastPlayed[cue] < _lastPlayed[best] ? cue : best;
                found++;
            }
        }

        return best;
    }

    private int OnTheBeat(int from, CounterRandom draw)
    {
        double target = (starts[from] + (period * Math.Floor(draw.Uniform * Math.Round(seconds / period)))) % seconds;
        for (int cue = 0; cue < starts.Length; cue++)
        {
            if (Math.Abs(starts[cue] - target) < BeatTolerance)
            {
                _wait += starts[cue] - target;
                return cue;
            }
        }

        return from;
    }
}

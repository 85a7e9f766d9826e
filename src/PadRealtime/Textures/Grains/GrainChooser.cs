using PadRealtime.Numerics;
using static PadRealtime.Textures.Grains.GrainIndex;

namespace PadRealtime.Textures.Grains;

/// <summary>
/// Picks one piece of a recording after another. A piece ends where little is happening, so that calls and steps stay
/// whole. The next starts where the sound is alike but has been heard least, and never where the last left off.
/// </summary>
/// <param name="index">The recording's.</param>
/// <param name="period">In seconds, if it keeps time; otherwise 0.</param>
/// <param name="random">Decides the order.</param>
internal sealed class GrainChooser(GrainIndex index, float period, CounterRandom random)
{
    /// <summary>Frames that are left at each end of the recording, for a fade and the interpolation.</summary>
    public const int Margin = 6;

    private const int Candidates = 96;

    /// <summary>What one more hearing than the average costs, beside a seam's dB squared.</summary>
    private const float WearCost = 40;

    private readonly int _shortest = Math.Min(25, index.Frames / 5), _longest = Math.Min(90, index.Frames / 3);
    private readonly float[] _wear = new float[index.Frames];
    private long _pieces;
    private double _start, _end;

    public void Reset()
    {
        Array.Clear(_wear);
        _pieces = 0;
        _start = _end = Math.Floor(random[-1].Uniform * index.Frames);
    }

    /// <summary>The next piece's first frame and its length in frames.</summary>
    /// <param name="speed">How much faster than the recording's the sound should change.</param>
    /// <param name="density">Over 1 it favours eventful pieces, and under 1 empty ones.</param>
    public (double Start, int Length) Next(float speed, float density)
    {
        CounterRandom draws = random[_pieces++];
        double reached = _start + ((_end - _start) * speed), beat = period * PerSecond;
        int like = (int)Math.Min(reached, index.Frames - 1), places = index.Frames - (2 * Margin) - _shortest;
        (double best, float least, float appetite) = (Margin, float.PositiveInfinity, MathF.Log2(density + 0.05f));
        for (int i = 0; i < Candidates; i++)
        {
            double start = Margin + Math.Floor(draws[i].Uniform * places);
            start = beat > 0 ? reached + (beat * Math.Round((start - reached) / beat)) : start;
            if (start < Margin || start >= Margin + places)
            {
                continue;
            }

            int first = (int)start, ahead = Math.Min(2 * _shortest, index.Frames - first);
            float cost = index.Seam(like, first) + (WearCost * Sums.Mean(_wear.AsSpan(first, ahead)))
                - (8 * (appetite - MathF.Log2(1.05f)) * Sums.Mean(index.Heights.AsSpan(first, ahead)))
                + (start > _start - _shortest && start < _end + _shortest ? 1e4f : 0);
            (best, least) = cost < least ? (start, cost) : (best, least);
        }

        int length = LengthFrom((int)best, draws[-1]);
        foreach (ref float wear in _wear.AsSpan((int)best, length))
        {
            wear++;
        }

        // Old hearings are forgotten, over about three lengths of the recording.
        foreach (ref float wear in _wear.AsSpan())
        {
            wear = Lanes.Flush(wear * (1 - (length / (3f * index.Frames))));
        }

        (_start, _end) = (best, best + length);
        return (best, length);
    }

    private int LengthFrom(int start, CounterRandom draws)
    {
        (int best, double least) = (_shortest, double.PositiveInfinity);
        for (int length = _shortest; length <= _longest && start + length < index.Frames - Margin; length++)
        {
            double cost = Sums.Mean(index.Heights.AsSpan(start + length - 1, 5)) + (0.02 * length)
                + (2 * _wear[start + length]) + draws[length].Uniform;
            (best, least) = cost < least ? (length, cost) : (best, least);
        }

        return best;
    }
}

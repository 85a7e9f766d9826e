using PadRealtime.Engine;
using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Repair;

/// <summary>One channel's way through the <see cref="Timeline"/>.</summary>
internal sealed class ChannelRepair
{
    private readonly StreamFormat _format;
    private readonly Timeline _timeline;
    private readonly GapFiller _filler;
    private readonly Clicks? _clicks;
    private readonly float[] _samples;

    /// <summary>All the damage that was found, and the part of it that is still unknown.</summary>
    private readonly Damage[] _found, _unfilled;

    private long _damagedRun;

    /// <summary>Without <paramref name="clicks"/>, nothing is searched for. Channels may share both helpers.</summary>
    public ChannelRepair(StreamFormat format, Timeline timeline, GapFiller filler, Clicks? clicks)
    {
        (_format, _timeline, _filler, _clicks) = (format, timeline, filler, clicks);
        _samples = new float[timeline.Length];
        (_found, _unfilled) = (new Damage[timeline.Length], new Damage[timeline.Length]);
    }

    public void Reset()
    {
        Clear(_samples, _unfilled);
        Array.Fill(_found, Damage.Outside);
        _damagedRun = _timeline.LongestGap;
    }

    /// <summary>Takes a hop's sample, and gives the finished one from <see cref="Timeline.Latency"/> before.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Damage Exchange(int phase, ref float sample, bool isOutside)
    {
        int entering = _samples.Length - _timeline.Hop + phase, leaving = entering - _timeline.Latency;
        _found[entering] = isOutside ? Damage.Outside : Processor.IsSound(sample) ? Damage.None : Damage.Missing;
        _samples[entering] = _found[entering] == Damage.None ? sample : 0;
        sample = _found[leaving] == Damage.Outside ? 0 : _samples[leaving];
        return _found[leaving];
    }

    /// <summary>Does a hop's work, once its last sample has been exchanged.</summary>
    public void Advance()
    {
        if (_clicks is not null)
        {
            Dropouts.Mark(_samples, _found, _timeline.Searching, _timeline.LongestGap, _format);
            Clipping.Mark(_samples, _found, _timeline.Searching, _format);
            _clicks.Mark(_samples, _found, _timeline.Searching);
        }

        Queue();
        Fill();
        _samples.AsSpan(_timeline.Hop).CopyTo(_samples);
        _found.AsSpan(_timeline.Hop).CopyTo(_found);
        _unfilled.AsSpan(_timeline.Hop).CopyTo(_unfilled);
    }

    /// <summary>
    /// Makes the damage just searched unknown, except deep inside a long gap. There it is taken as silence, which the
    /// fill at either end then fades to.
    /// </summary>
    private void Queue()
    {
        for (int i = _timeline.Searching.Start.Value; i < _timeline.Searching.End.Value; i++)
        {
            _unfilled[i] = _found[i];
            _samples[i] = _found[i] == Damage.Click ? 0 : _samples[i];
            _damagedRun = _found[i] == Damage.None ? 0 : _damagedRun + 1;
            if (_damagedRun > _timeline.LongestGap)
            {
                _unfilled[i - _timeline.Fade] = Damage.None;
            }
        }
    }

    /// <summary>Fills, together, the runs that start in the hop.</summary>
    private void Fill()
    {
        ReadOnlySpan<Damage> hop = _unfilled.AsSpan(_timeline.Filling);
        if (!hop.ContainsAnyExcept(Damage.None))
        {
            return;
        }

        int start = _timeline.Reach + hop.IndexOfAnyExcept(Damage.None);
        int last = _timeline.Reach + hop.LastIndexOfAnyExcept(Damage.None);
        int end = last + _unfilled.AsSpan(last).IndexOf(Damage.None);
        if (_unfilled.AsSpan(start..end).ContainsAnyExcept(Damage.None, Damage.Outside))
        {
            Range window = (start - _timeline.Reach)..(end + _timeline.Reach);
            _filler.Fill(_samples.AsSpan(window), _unfilled.AsSpan(window));
            _unfilled.AsSpan(start..end).Clear();
        }
    }
}

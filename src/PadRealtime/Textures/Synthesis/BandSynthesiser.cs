using PadRealtime.Filterbanks;
using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Textures.Synthesis;

/// <summary>
/// One channel's sum of envelopes times carriers. The noise is modulated before its band's filter, so a sudden envelope
/// cannot splash into other bands. Neighbouring bands have independent noises.
/// </summary>
internal sealed class BandSynthesiser
{
    /// <summary>More hops than any filter delays.</summary>
    private const int Memory = 32;

    private readonly ColouredNoise _evenNoise, _oddNoise;
    private readonly float[] _even, _odd;
    private readonly GammatoneLanes[] _filters;
    private readonly (int Hops, Mask Lanes)[][] _waits;
    private readonly Floats[] _history, _last, _present;
    private int _now;

    public BandSynthesiser(SynthesisLayout layout, ChannelRandom random)
    {
        (_evenNoise, _oddNoise) = (new ColouredNoise(layout, random[0]), new ColouredNoise(layout, random[1]));
        (_even, _odd) = (new float[layout.Hop], new float[layout.Hop]);
        _filters = GammatoneLanes.Bank(layout.Filters, channels: 1);
        _history = new Floats[Memory * _filters.Length];
        (_last, _present) = (new Floats[_filters.Length], new Floats[_filters.Length]);
        _waits = new (int, Mask)[_filters.Length][];
        for (int group = 0; group < _filters.Length; group++)
        {
            // The fast filters wait for the slow ones, so that a crack is simultaneous in all.
            _waits[group] =
                Distinct(Gather(group, TextureBands.Count, band => layout.DelayHops - layout.DelayOf(band)));
            _present[group] = layout.Present(group);
        }
    }

    /// <summary>The sum of each vector's lanes.</summary>
    public static void MixDown(ReadOnlySpan<Floats> sums, Span<float> samples)
    {
        for (int i = 0; i < sums.Length; i++)
        {
            samples[i] = Flush(Vector.Sum(sums[i]));
        }
    }

    public void Reset()
    {
        _evenNoise.Reset();
        _oddNoise.Reset();
        GammatoneLanes.Reset(_filters);
        Clear(_history, _last);
    }

    /// <summary>Adds a hop of sound, band by band, to <paramref name="sums"/>.</summary>
    /// <param name="amplitudes">The factor on each band's noise.</param>
    /// <param name="colour">The noise's power per Hz in each bin.</param>
    /// <param name="placement">Among the channels.</param>
    /// <param name="sums">A vector for each frame of the hop.</param>
    public void Render(
        ReadOnlySpan<Floats> amplitudes, ReadOnlySpan<float> colour, Placement placement, Span<Floats> sums)
    {
        _evenNoise.Read(_even, colour, placement);
        _oddNoise.Read(_odd, colour, placement);
        _now = (_now + 1) & (Memory - 1);
        for (int group = 0; group < _filters.Length; group++)
        {
            Span<Floats> history = _history.AsSpan(group * Memory, Memory);
            history[_now] = Flush(amplitudes[group] * _present[group]);
            Floats next = Floats.Zero;
            foreach ((int hops, Mask lanes) in _waits[group])
            {
                next = Select(lanes, history[(_now - hops) & (Memory - 1)], next);
            }

            _filters[group].Excite(_even, _odd, _last[group], next, sums);
            _last[group] = next;
        }
    }
}

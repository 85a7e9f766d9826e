using PadRealtime.Numerics;
using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Textures.Synthesis;

/// <summary>One channel's events and partials. Every channel has the same ones at the same times.</summary>
internal sealed class ForegroundPlayer(TexturePatch patch, CounterRandom random, int channel)
{
    /// <summary>Standard deviations from one instance to the next, in nepers.</summary>
    private const double LevelSpread = 0.12, PitchSpread = 0.001;

    private readonly ForegroundPatch _patch = patch.Foreground;
    private readonly Sounding[] _events = new Sounding[8];
    private readonly PartialBank _partials = new(patch.Layout);

    private readonly CueSequencer _sequencer =
        new(patch.Foreground.Starts, patch.Model.Foreground.Seconds, patch.Model.Foreground.Period, random);

    private int _oldest;

    public void Reset()
    {
        _sequencer.Reset();
        _partials.Reset();
        Array.Clear(_events);
        _oldest = 0;
    }

    /// <summary>Starts what is due, and adds the events' power per Hz in the next hop.</summary>
    /// <param name="controls">The user's settings.</param>
    /// <param name="gain">On the events' amplitude.</param>
    /// <param name="densities">One for each band.</param>
    public void AddEvents(in TextureControls controls, float gain, Span<Floats> densities)
    {
        float seconds = controls.Speed * patch.Layout.HopSeconds;
        _sequencer.Advance(seconds * controls.Density);
        while (_sequencer.TryTake(out int cue, out CounterRandom variation))
        {
            Start(_patch.Cues[cue], variation, controls.Width);
        }

        foreach (ref Sounding each in _events.AsSpan())
        {
            if (each.Shape is not null)
            {
                Add(ref each, gain, densities);
                each.Age += seconds;
            }
        }
    }

    /// <inheritdoc cref="PartialBank.Render"/>
    public void RenderPartials(float speed, float gain, ReadOnlySpan<float> bandGains, Span<Floats> sums) =>
        _partials.Render(speed, gain, bandGains, sums);

    private void Start(int index, CounterRandom variation, float width)
    {
        Foreground all = _patch.Foreground;
        int partial = index - all.Events.Length;
        float gain = (float)Math.Exp(LevelSpread * (variation[1].Gaussian - LevelSpread))
            * Panned(partial < 0 ? all.Events[index].Pan : all.Partials[partial].Pan, variation[2], width);
        if (partial < 0)
        {
            _events[_oldest] = new Sounding { Shape = _patch.Shapes[index], Gain = gain };
            _oldest = (_oldest + 1) % _events.Length;
            return;
        }

        int band = _patch.PartialBands[partial];
        float phase = (float)(Math.Tau * variation[3].Uniform);
        if (patch.Model.Image is { } image && channel % 2 != image.Main)
        {
            phase += image.Phase[band] * StereoImage.Extent(width);
        }

        float pitch = (float)Math.Exp(PitchSpread * variation[4].Gaussian);
        _partials.Start(all.Partials[partial].Points, band, gain, pitch, phase);
    }

    /// <summary>What was recorded in one channel is given a place of its own each time.</summary>
    private float Panned(float decibels, CounterRandom place, float width) => patch.Model.Image is { } image
        ? channel % 2 == image.Main ? 1 : MathF.Pow(10, decibels * StereoImage.Extent(width) / 20)
        : MathF.Sqrt(1 + ((channel % 2 == 0 ? width : -width) * (float)((2 * place.Uniform) - 1)));

    /// <summary>Amplitudes run straight between the cells' middles, and then to nothing.</summary>
    private void Add(ref Sounding each, float gain, Span<Floats> densities)
    {
        (float[] times, Floats[] shape, int groups) = (_patch.Times, each.Shape!, densities.Length);
        int cells = shape.Length / groups;
        float End(int cell) => cell + 1 < times.Length ? times[cell + 1] : 1.25f * times[cell];
        while (each.Cell < cells && each.Age >= End(each.Cell))
        {
            each.Cell++;
        }

        if (each.Cell == cells)
        {
            each.Shape = null;
            return;
        }

        Floats share = All((each.Age - times[each.Cell]) / (End(each.Cell) - times[each.Cell]));
        for (int group = 0, i = each.Cell * groups; group < groups; group++, i++)
        {
            Floats next = each.Cell + 1 < cells ? shape[i + groups] : Floats.Zero;
            Floats amplitude = Flush(Vector.Lerp(shape[i], next, share) * (gain * each.Gain));
            densities[group] = MulAdd(amplitude, amplitude, densities[group]);
        }
    }

    private struct Sounding
    {
        public Floats[]? Shape;
        public float Gain, Age;
        public int Cell;
    }
}

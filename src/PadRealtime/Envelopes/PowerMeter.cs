using PadRealtime.Engine;
using PadRealtime.Filterbanks;
using PadRealtime.Numerics;
using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Envelopes;

/// <summary>Reduces a hop of sound to its mean power over the channels, broadband or in each band.</summary>
internal sealed class PowerMeter
{
    /// <summary>The least power reported (−200 dB), so that its logarithm exists.</summary>
    public const float Floor = 1e-20f;

    private readonly int _channels;
    private readonly int _groups;
    private readonly OffsetRemover[] _offsets;
    private readonly GammatoneLanes[] _filters;
    private readonly float[] _channel;

    public PowerMeter(TrackerLayout layout)
    {
        _channels = layout.Format.Channels;
        _groups = layout.Groups;
        _offsets = new OffsetRemover[_channels];
        _filters = GammatoneLanes.Bank(layout.Filters, _channels);
        _channel = new float[layout.Hop];
    }

    /// <summary>Whether an offset is guessed from the first hops. There is no need where those are not used.</summary>
    public bool Foresees { get; set; } = true;

    /// <summary>The share of the last hop's samples that were not missing.</summary>
    public float Present { get; private set; }

    /// <summary>Whether every sample of the last hop that was present was exactly zero.</summary>
    public bool Silent { get; private set; }

    public float OffsetOf(int channel) => _offsets[channel].Offset;

    public void Reset()
    {
        Array.Clear(_offsets);
        GammatoneLanes.Reset(_filters);
    }

    /// <param name="hop">One hop of interleaved frames.</param>
    /// <param name="power">Receives one vector for each group of bands.</param>
    public void Measure(ReadOnlySpan<float> hop, Span<Floats> power)
    {
        power.Clear();
        Silent = true;
        int present = 0;
        for (int channel = 0; channel < _channels; channel++)
        {
            present += Extract(hop, channel, out float energy);
            if (_filters.Length == 0)
            {
                power[0] += All(energy);
                continue;
            }

            for (int group = 0; group < _groups; group++)
            {
                power[group] += _filters[(channel * _groups) + group].Energy(_channel);
            }
        }

        Present = (float)present / hop.Length;
        Silent &= present > 0;
        foreach (ref Floats band in power)
        {
            band = Max(band / Math.Max(1, present), All(Floor));
        }
    }

    /// <summary>Copies a channel out without its offset, with zeros for missing samples, and counts the rest.</summary>
    private int Extract(ReadOnlySpan<float> hop, int channel, out float energy)
    {
        if (Foresees)
        {
            _offsets[channel].Foresee(hop, channel, _channels);
        }

        float offset = _offsets[channel].Offset, sum = 0, squares = 0;
        int present = 0;
        bool silent = true;
        Span<float> centred = _channel;
        ReadOnlySpan<Floats> mono = _channels == 1 ? Vectors(hop) : [];
        if (!mono.IsEmpty)
        {
            (Floats sums, Floats energies, Mask counts, Mask sounding) = (default, default, default, default);
            for (int i = 0; i < mono.Length; i++)
            {
                Mask isSound = Sanitiser.IsSound(mono[i]);
                Floats value = Vectors(centred)[i] = Where(isSound, Flush(mono[i] - All(offset)));
                sounding |= isSound & ~Vector.Equals(mono[i], Floats.Zero);
                sums += value;
                energies = MulAdd(value, value, energies);
                counts -= isSound;
            }

            (sum, squares) = (Vector.Sum(sums), Vector.Sum(energies));
            (present, silent) = (Vector.Sum(counts), sounding == Mask.Zero);
        }

        for (int frame = mono.Length * Floats.Count; frame < centred.Length; frame++)
        {
            float sample = hop[(frame * _channels) + channel], value = 0;
            if (Processor.IsSound(sample))
            {
                silent &= sample == 0;
                value = Flush(sample - offset);
                sum += value;
                squares += value * value;
                present++;
            }

            centred[frame] = value;
        }

        _offsets[channel].Observe(present, sum, squares);
        Silent &= silent;
        energy = squares;
        return present;
    }
}

using PadRealtime.Numerics;
using PadRealtime.Spectral;
using PadRealtime.Threading;

namespace PadRealtime.Design.Spikes;

/// <summary>
/// Matching pursuit on gammatone atoms, evenly spaced in ERBs, with an onset at any frame. It picks what an exhaustive
/// search would. Keep one for many sounds, since it remembers how the atoms overlap. It serves one thread at a time.
/// </summary>
public sealed class SpikeEncoder
{
    /// <summary>The most frequencies to choose from.</summary>
    public const int MostBands = 256;

    /// <summary>The pursuit ends at an atom this much weaker than the first: what is left is rounding.</summary>
    private const float Floor = 1e-4f;

    private readonly int _rate;
    private readonly AtomGroup[] _groups;
    private readonly Dictionary<float[], float[]> _overlaps = [];

    /// <summary>Makes the atoms for a sample rate.</summary>
    public SpikeEncoder(int sampleRate, int bands = MostBands)
    {
        double low = Erb.Number(Gammatone.LowestHertz);
        double step = (Erb.Number(Math.Min(Gammatone.HighestHertz, 0.47 * sampleRate)) - low) / bands;
        Atoms = [.. Enumerable.Range(0, bands).Select(k => new Gammatone((float)Erb.Hertz(low + ((k + 0.5) * step))))];
        _groups = [.. Atoms.Chunk(Floats.Count).Select(atoms => new AtomGroup(atoms, sampleRate))];
        _rate = sampleRate;
    }

    internal Gammatone[] Atoms { get; }

    /// <summary>Codes mono sound, which is taken to have silence on each side. It may need fewer spikes.</summary>
    public SpikeCode Encode(
        float[] sound, int count, IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        var scope = new ProgressScope(progress, cancellation);
        int margin = _groups[0].Reach;
        float[] residual = new float[margin + sound.Length + (2 * margin)];
        float level = Normalise(sound, residual.AsSpan(margin));
        if (level == 0)
        {
            return new SpikeCode(_rate, sound.Length, []);
        }

        PeakMap[] maps = new PeakMap[_groups.Length];
        for (int i = 0; i < maps.Length; i++)
        {
            scope.Report(0.5 * i / maps.Length);
            maps[i] = new PeakMap(_groups[i], residual);
        }

        List<Spike> spikes = [];
        float floor = Floor * maps.Max(map => map.Bound);
        while (spikes.Count < count && Strongest(maps) is (AtomGroup group, var peak) && peak.Size > floor)
        {
            scope.Report(0.5 + (0.5 * spikes.Count / count));
            float amplitude = Remove(group, peak, residual, maps);
            spikes.Add(new((double)(peak.Onset - margin) / _rate, group.Atoms[peak.Lane].Hertz, amplitude * level));
        }

        return new SpikeCode(_rate, sound.Length, [.. spikes]);
    }

    /// <summary>Copies a sound at a peak of 1, without its damaged samples, and returns the peak that it had.</summary>
    private static float Normalise(float[] sound, Span<float> copy)
    {
        float level = 0;
        for (int i = 0; i < sound.Length; i++)
        {
            copy[i] = Engine.Processor.IsSound(sound[i]) && float.IsNormal(sound[i]) ? sound[i] : 0;
            level = Math.Max(level, Math.Abs(copy[i]));
        }

        for (int i = 0; level > 0 && i < sound.Length; i++)
        {
            copy[i] /= level;
        }

        return level;
    }

    private static (AtomGroup Group, AtomGroup.Peak Peak) Strongest(PeakMap[] maps)
    {
        while (true)
        {
            PeakMap top = maps[0];
            foreach (PeakMap map in maps)
            {
                top = map.Bound > top.Bound ? map : top;
            }

            if (top.Peak is { } peak)
            {
                return (top.Group, peak);
            }

            top.Tighten();
        }
    }

    /// <summary>Takes an atom's projection out of the residual, and returns its weight.</summary>
    private float Remove(AtomGroup group, AtomGroup.Peak peak, float[] residual, PeakMap[] maps)
    {
        (float[] shape, float norm) = (group.Shapes[peak.Lane], group.Norms[peak.Lane]);
        Span<float> part = residual.AsSpan(peak.Onset, Math.Min(shape.Length, residual.Length - peak.Onset));
        float amplitude = Lanes.Dot(part, shape) / (norm * norm);
        for (int i = 0; i < part.Length; i++)
        {
            part[i] -= amplitude * shape[i];
        }

        float[] overlaps = Overlaps(shape);
        for (int i = 0; i < maps.Length; i++)
        {
            maps[i].Loosen(peak.Onset, peak.Onset + part.Length, Math.Abs(amplitude) * overlaps[i]);
        }

        return amplitude;
    }

    /// <summary>An atom's largest correlation with each group, at any lag.</summary>
    private float[] Overlaps(float[] shape)
    {
        if (!_overlaps.TryGetValue(shape, out float[]? overlaps))
        {
            int lead = _groups[0].Reach;
            float[] padded = [.. new float[lead], .. shape];
            _overlaps[shape] = overlaps =
                [.. _groups.Select(group => group.Scan(padded, lead - group.Reach, padded.Length).Size)];
        }

        return overlaps;
    }
}

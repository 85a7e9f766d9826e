using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Textures.Synthesis;

/// <summary>A <see cref="Foreground"/> made ready to play.</summary>
internal sealed class ForegroundPatch
{
    public ForegroundPatch(Foreground foreground, SynthesisLayout layout)
    {
        Foreground = foreground;
        (float Start, int Index)[] cues = [.. foreground.Events.Select(each => each.Start)
            .Concat(foreground.Partials.Select(each => each.Start)).Select((start, i) => (start, i)).Order()];
        (Starts, Cues) = ([.. cues.Select(cue => cue.Start)], [.. cues.Select(cue => cue.Index)]);
        int[] edges = SharpEvent.Edges;
        Times = [.. edges.Zip(edges.Skip(1), (from, to) => (from + to - 1) / 2000f)];
        Shapes = [.. foreground.Events.Select(each => each.Drops.SelectMany(row => Amplitudes(each, row)).ToArray())];
        foreach (Floats[] shape in Shapes)
        {
            for (int i = 0; i < shape.Length; i++)
            {
                (int cell, int group) = Math.DivRem(i, TextureBands.Groups);
                Vectors(Densities.AsSpan())[group] +=
                    shape[i] * shape[i] * ((edges[cell + 1] - edges[cell]) / (1000 * foreground.Seconds));
            }
        }

        PartialBands = [.. foreground.Partials.Select(each => TextureBands.Nearest(each.Points[0].Hertz))];
        foreach ((Partial partial, int band) in foreground.Partials.Zip(PartialBands))
        {
            Densities[band] += band >= layout.Filters.Length ? 0
                : (float)(Energy(partial) / foreground.Seconds / layout.Filters[band].Width);
        }
    }

    public Foreground Foreground { get; }

    /// <summary>When each cue comes.</summary>
    public float[] Starts { get; }

    /// <summary>Each cue's place among the events and then the partials.</summary>
    public int[] Cues { get; }

    /// <summary>Seconds from an event's first hop to the middle of each cell.</summary>
    public float[] Times { get; }

    /// <summary>Each event's amplitudes: every group of a cell, then of the next.</summary>
    public Floats[][] Shapes { get; }

    public int[] PartialBands { get; }

    /// <summary>The mean power per Hz that it all adds to each band.</summary>
    public float[] Densities { get; } = new float[TextureBands.Count];

    private static IEnumerable<Floats> Amplitudes(SharpEvent each, float[] drops) =>
        Enumerable.Range(0, TextureBands.Groups).Select(group => Gather(group, drops.Length, band =>
            drops[band] >= SharpEvent.Silent ? 0 : Math.Pow(10, (each.Decibels - drops[band]) / 20)));

    private static double Energy(Partial partial) => partial.Points.Zip(partial.Points.Skip(1), (a, b) =>
        (b.Seconds - a.Seconds) * Enumerable.Range(0, 8)
            .Average(i => Math.Pow(10, float.Lerp(a.Decibels, b.Decibels, (i + 0.5f) / 8) / 10))).Sum();
}

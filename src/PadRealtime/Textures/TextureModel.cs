using System.Collections.Concurrent;
using PadRealtime.Engine;
using PadRealtime.Textures.Grains;

namespace PadRealtime.Textures;

/// <summary>
/// The statistics of a sound texture, from which a <see cref="TextureGenerator"/> makes as much of it as is wanted. A
/// model is immutable, and plays at any sample rate. It holds no audio unless it <see cref="HasGrains"/>.
/// </summary>
public sealed class TextureModel : IModel
{
    internal const int SpectrumCells = 640;
    internal const int MostTones = 16, MostModulators = 384, MostRhythms = 2, Harmonics = 6, MostImpulses = 400;

    private static readonly ConcurrentDictionary<string, TextureModel> Loaded = new();

    internal TextureModel(
        float[] spectrum,
        Tone[] tones,
        BandShape[] bands,
        TextureModulator[] modulators,
        Rhythm[] rhythms,
        Impulses impulses)
    {
        (Spectrum, Tones, Bands) = (spectrum, tones, bands);
        (Modulators, Rhythms, Impulses) = (modulators, rhythms, impulses);
    }

    /// <summary>What a <see cref="ModelSlot"/> for one declares.</summary>
    public static ModelKind Kind { get; } = new("texture", TextureJson.Format, Parse)
    {
        Learn = (recording, progress, cancellation) =>
        {
            var excerpt = new TextureExcerpt(recording.Format);
            recording.CopyTo(excerpt.Add);
            return excerpt.Learn(grains: false, progress, cancellation);
        },
    };

    /// <summary>The names that <see cref="Preset"/> takes.</summary>
    public static IReadOnlyList<string> PresetNames { get; } =
        ["rain", "fire", "wind", "stream", "applause", "crickets", "waves"];

    /// <summary>Whether it contains its recording, and plays pieces of that.</summary>
    public bool HasGrains => Grains is not null;

    /// <summary>The noise carriers' power per Hz, in dB, on a <see cref="SpectrumGrid"/>.</summary>
    internal float[] Spectrum { get; }

    internal Tone[] Tones { get; }

    internal BandShape[] Bands { get; }

    internal TextureModulator[] Modulators { get; }

    internal Rhythm[] Rhythms { get; }

    internal Impulses Impulses { get; }

    internal Foreground Foreground { get; private init; } = Foreground.None;

    /// <summary>Null for a model that was learnt from one channel.</summary>
    internal StereoImage? Image { get; private init; }

    internal GrainSource? Grains { get; private init; }

    /// <summary>A built-in model.</summary>
    /// <exception cref="ArgumentException">There is none of that name.</exception>
    public static TextureModel Preset(string name) => Loaded.GetOrAdd(name, static name =>
    {
        using Stream resource = typeof(TextureModel).Assembly.GetManifestResourceStream($"{name}.json")
            ?? throw new ArgumentException($"The presets are {string.Join(", ", PresetNames)}.", nameof(name));
        return Parse(new StreamReader(resource).ReadToEnd());
    });

    /// <summary>Learns from the first minute of a recording. It takes a few seconds.</summary>
    /// <param name="samples">Interleaved frames.</param>
    /// <param name="format">Their rate and channels.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="ArgumentException">The recording is silent, or has under half a second of sound.</exception>
    public static TextureModel Learn(
        ReadOnlySpan<float> samples, StreamFormat format, CancellationToken cancellation = default)
    {
        var excerpt = new TextureExcerpt(StreamFormat.Checked(format));
        excerpt.Add(samples);
        return excerpt.Problem is { } problem
            ? throw new ArgumentException(problem, nameof(samples))
            : excerpt.Learn(cancellation: cancellation);
    }

    /// <summary>Reads what <see cref="ToJson"/> wrote, in this release or an earlier one.</summary>
    /// <exception cref="FormatException">The message names the field or the version at fault.</exception>
    public static TextureModel Parse(string json) => TextureJson.Read(json);

    /// <summary>The model as versioned JSON: up to about 350 kB, or 8 MB with grains.</summary>
    public string ToJson() => TextureJson.Write(this);

    /// <summary>What it is made of, in a line.</summary>
    public override string ToString() => Grains is { } grains
        ? $"grains from {grains.Seconds:0.#} s of the recording, which the model contains"
        : $"modulators {Modulators.Length}, impulses {Impulses.PerSecond:0.#} a second, rhythms {Rhythms.Length}, "
            + $"tones {Tones.Length}, partials {Foreground.Partials.Length}, events {Foreground.Events.Length}"
            + (Foreground.Events.Length > 1 ? $" ({Foreground.Timing})" : "") + (Image is null ? "" : ", in stereo");

    /// <summary>The same bed with other layers.</summary>
    internal TextureModel With(Foreground foreground, StereoImage? image, GrainSource? grains = null) =>
        new(Spectrum, Tones, Bands, Modulators, Rhythms, Impulses)
        {
            Foreground = foreground,
            Image = image,
            Grains = grains,
        };
}

/// <summary>A carrier too narrow for noise, such as a hum. Its RMS is in dB.</summary>
internal sealed record Tone(float Hertz, float Decibels);

/// <summary>How a band's drive becomes its envelope.</summary>
/// <param name="Link">See <see cref="Textures.Link"/>. The envelope's mean square is about 1.</param>
/// <param name="ReleaseMilliseconds">The envelope rises at once, but takes at least this long to fall by a factor of
/// e.</param>
internal sealed record BandShape(float[] Link, float ReleaseMilliseconds);

/// <summary>A Gaussian process, about an octave wide, and its share in each band's drive.</summary>
internal sealed record TextureModulator(float Hertz, float[] Weights);

/// <summary>A cycle in the drives.</summary>
/// <param name="Hertz">Cycles a second.</param>
/// <param name="Drift">The relative standard deviation of that.</param>
/// <param name="Weights">Each band's share of the first harmonic's cosine, then of its sine, and so on.</param>
internal sealed record Rhythm(float Hertz, float Drift, float[][] Weights);

/// <summary>Crackles and drops, which come at random times.</summary>
/// <param name="PerSecond">How often one comes.</param>
/// <param name="Kinds">Each is as likely as the others.</param>
internal sealed record Impulses(float PerSecond, Impulse[] Kinds);

/// <summary>One kind of impulse.</summary>
/// <param name="ReleaseMilliseconds">How long it takes to fall by a factor of e.</param>
/// <param name="Peaks">How far it lifts each band's log amplitude above its recent level.</param>
internal sealed record Impulse(float ReleaseMilliseconds, float[] Peaks);

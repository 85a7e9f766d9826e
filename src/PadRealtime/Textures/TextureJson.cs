using PadRealtime.Storage;
using static PadRealtime.Textures.TextureModel;

namespace PadRealtime.Textures;

/// <summary>The stored form of a <see cref="TextureModel"/>. Any values within these limits play safely.</summary>
internal static class TextureJson
{
    public const float Quietest = -200, Loudest = 20, LongestRelease = 1000, LargestWeight = 4, MostDrift = 0.3f;

    public const string Format = "padrealtime.texture";
    private const string Digits = "0.###";
    private const int Version = 1;

    public static TextureModel Read(string json) => JsonField.Read(json, Format, Version, Model);

    public static TextureModel Read(JsonField nested) => nested.Read(Format, Version, Model);

    public static string Write(TextureModel model) => JsonWriter.Write(Format, Version, json => json
        .Numbers("spectrum_db", model.Spectrum, "0.#")
        .Objects("tones", model.Tones, (json, tone) => json
            .Number("hz", tone.Hertz, Digits).Number("level_db", tone.Decibels, Digits))
        .Objects("bands", model.Bands, (json, band) => json
            .Number("release_ms", band.ReleaseMilliseconds, Digits).Numbers("link", band.Link, Digits))
        .Objects("modulators", model.Modulators, (json, modulator) => json
            .Number("hz", modulator.Hertz, Digits).Numbers("weights", modulator.Weights, Digits))
        .Objects("rhythms", model.Rhythms, (json, rhythm) => json
            .Number("hz", rhythm.Hertz, Digits)
            .Number("drift", rhythm.Drift, Digits)
            .Rows("weights", rhythm.Weights, Digits))
        .Object("impulses", json => json
            .Number("per_second", model.Impulses.PerSecond, Digits)
            .Objects("kinds", model.Impulses.Kinds, (json, kind) => json
                .Number("release_ms", kind.ReleaseMilliseconds, "0.#").Numbers("peaks", kind.Peaks, "0.##"))));

    private static TextureModel Model(JsonField root) => new(
        root["spectrum_db"].Numbers(SpectrumCells, Quietest, Loudest),
        root["tones"].Items(0, MostTones, tone => new Tone(
            tone["hz"].Number(1, 24_000), tone["level_db"].Number(Quietest, Loudest))),
        root["bands"].Items(TextureBands.Count, TextureBands.Count, band => new BandShape(
            band["link"].Numbers(Link.Knots, Link.Lowest, Link.Highest), band["release_ms"].Number(0, LongestRelease))),
        root["modulators"].Items(0, MostModulators, modulator => new TextureModulator(
            modulator["hz"].Number(0.01, 500), Weights(modulator["weights"]))),
        root["rhythms"].Items(0, MostRhythms, rhythm => new Rhythm(
            rhythm["hz"].Number(0.01, 500),
            rhythm["drift"].Number(0, MostDrift),
            rhythm["weights"].Items(2 * Harmonics, 2 * Harmonics, Weights))),
        new Impulses(
            root["impulses"]["per_second"].Number(0, 1000),
            root["impulses"]["kinds"].Items(0, MostImpulses, kind => new Impulse(
                kind["release_ms"].Number(0, LongestRelease),
                kind["peaks"].Numbers(TextureBands.Count, 0, Link.Highest)))));

    private static float[] Weights(JsonField field) => field.Numbers(TextureBands.Count, -LargestWeight, LargestWeight);
}

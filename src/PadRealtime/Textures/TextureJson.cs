using PadRealtime.Storage;
using PadRealtime.Textures.Grains;
using static PadRealtime.Textures.TextureModel;

namespace PadRealtime.Textures;

/// <summary>The stored form of a <see cref="TextureModel"/>. Any values within these limits play safely.</summary>
internal static class TextureJson
{
    public const float Quietest = -200, Loudest = 20, LongestRelease = 1000, LargestWeight = 4, MostDrift = 0.3f;

    public const string Format = "padrealtime.texture";
    private const string Digits = "0.###";
    private const int Version = 2;

    public static TextureModel Read(string json) => JsonField.Read(json, Format, Version, Model);

    public static TextureModel Read(JsonField nested) => nested.Read(Format, Version, Model);

    /// <summary>A model that is only a bed keeps to version 1, which earlier releases can read.</summary>
    public static string Write(TextureModel model) => model is { Foreground.IsEmpty: true, Image: null, Grains: null }
        ? JsonWriter.Write(Format, 1, json => WriteBed(json, model))
        : JsonWriter.Write(Format, Version, json => WriteLayers(WriteBed(json, model), model));

    private static JsonWriter WriteBed(JsonWriter json, TextureModel model) => json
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
                .Number("release_ms", kind.ReleaseMilliseconds, "0.#").Numbers("peaks", kind.Peaks, "0.##")));

    private static void WriteLayers(JsonWriter json, TextureModel model)
    {
        Foreground front = model.Foreground;
        json.Object("foreground", json => json
            .Number("seconds", front.Seconds, "0.#####").Number("period", front.Period, "0.#####")
            .Objects("events", front.Events, (json, each) => json
                .Number("start", each.Start, Digits).Number("pan_db", each.Pan, "0")
                .Number("level_db", each.Decibels, "0.#").Rows("drops_db", each.Drops, "0"))
            .Objects("partials", front.Partials, (json, each) => json
                .Number("start", each.Start, Digits).Number("pan_db", each.Pan, "0")
                .Numbers("seconds", each.Points.Select(point => point.Seconds), Digits)
                .Numbers("hz", each.Points.Select(point => point.Hertz), "0.#")
                .Numbers("level_db", each.Points.Select(point => point.Decibels), "0.#")));
        _ = model.Image is not { } image ? json : json.Object("stereo", json => json
            .Number("main", image.Main).Numbers("level_db", image.Decibels, "0.#")
            .Numbers("correlation", image.Correlation, Digits).Numbers("phase", image.Phase, "0.##"));
        _ = model.Grains is null ? json : json.Object("grains", model.Grains.Write);
    }

    private static TextureModel Model(JsonField root) => Bed(root).With(
        root.Optional("foreground") is { } front ? ReadForeground(front) : Foreground.None,
        root.Optional("stereo") is { } image ? ReadImage(image) : null,
        root.Optional("grains") is { } grains ? GrainSource.Read(grains) : null);

    private static Foreground ReadForeground(JsonField root)
    {
        float seconds = root["seconds"].Number(0.1, 3600);
        float Pan(JsonField each) => each["pan_db"].Number(-Foreground.WidestPan, Foreground.WidestPan);
        return new Foreground(
            seconds,
            root["period"].Number(0, seconds),
            root["events"].Items(0, Foreground.MostEvents, each => new SharpEvent(
                each["start"].Number(0, seconds),
                Pan(each),
                each["level_db"].Number(Quietest, Loudest),
                each["drops_db"].Items(
                    1, SharpEvent.Edges.Length - 1, row => row.Numbers(TextureBands.Count, 0, SharpEvent.Silent)))),
            root["partials"].Items(0, Foreground.MostPartials, each =>
                new Partial(each["start"].Number(0, seconds), Pan(each), Points(each))));
    }

    private static PartialPoint[] Points(JsonField partial)
    {
        float[] times = [.. partial["seconds"].Items(2, 10_000, time => time.Number(0, 3600)).Order()];
        float[] hertz = partial["hz"].Numbers(times.Length, 1, 24_000);
        float[] levels = partial["level_db"].Numbers(times.Length, Quietest, Loudest);
        return [.. times.Select((time, i) => new PartialPoint(time, hertz[i], levels[i]))];
    }

    private static StereoImage ReadImage(JsonField root) => new(
        root["main"].Whole(0, 1),
        root["level_db"].Numbers(TextureBands.Count, -StereoImage.WidestDecibels, StereoImage.WidestDecibels),
        root["correlation"].Numbers(TextureBands.Count, 0, 1),
        root["phase"].Numbers(TextureBands.Count, -4, 4));

    private static TextureModel Bed(JsonField root) => new(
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

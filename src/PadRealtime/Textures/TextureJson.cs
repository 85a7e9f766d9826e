using System.Globalization;
using PadRealtime.Storage;
using static PadRealtime.Textures.TextureModel;

namespace PadRealtime.Textures;

/// <summary>The stored form of a <see cref="TextureModel"/>. Any values within these limits play safely.</summary>
internal static class TextureJson
{
    public const float Quietest = -200, Loudest = 20, LongestRelease = 1000, LargestWeight = 4, MostDrift = 0.3f;

    private const string Format = "padrealtime.texture";
    private const int Version = 1;

    public static TextureModel Read(string json) => JsonField.Read(json, Format, Version, Model);

    public static TextureModel Read(JsonField nested) => nested.Read(Format, Version, Model);

    /// <summary>An item to a line, which a general writer cannot do. It holds no text of the user's.</summary>
    public static string Write(TextureModel model) => $$"""
        {
          "format": "{{Format}}",
          "version": {{Version}},
          "spectrum_db": {{List(model.Spectrum, "0.#")}},
          "tones": {{Lines(model.Tones, Fields)}},
          "bands": {{Lines(model.Bands, Fields)}},
          "modulators": {{Lines(model.Modulators, Fields)}},
          "rhythms": {{Lines(model.Rhythms, Fields)}},
          "impulses": {"per_second": {{Text(model.Impulses.PerSecond)}},
          "kinds": {{Lines(model.Impulses.Kinds, Fields)}}}
        }

        """;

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

    private static string Fields(Tone tone) => $"\"hz\": {Text(tone.Hertz)}, \"level_db\": {Text(tone.Decibels)}";

    private static string Fields(BandShape band) =>
        $"\"release_ms\": {Text(band.ReleaseMilliseconds)}, \"link\": {List(band.Link)}";

    private static string Fields(TextureModulator modulator) =>
        $"\"hz\": {Text(modulator.Hertz)}, \"weights\": {List(modulator.Weights)}";

    private static string Fields(Impulse kind) =>
        $"\"release_ms\": {Text(kind.ReleaseMilliseconds, "0.#")}, \"peaks\": {List(kind.Peaks, "0.##")}";

    private static string Fields(Rhythm rhythm) => $"\"hz\": {Text(rhythm.Hertz)}, \"drift\": {Text(rhythm.Drift)}, "
        + $"\"weights\": [{string.Join(',', rhythm.Weights.Select(row => List(row)))}]";

    private static string Text(float value, string digits = "0.###") => Joined([value], digits);

    private static string List(float[] values, string digits = "0.###") => $"[{Joined(values, digits)}]";

    private static string Joined(ReadOnlySpan<float> values, string digits)
    {
        var text = new DefaultInterpolatedStringHandler(0, values.Length);
        Span<char> number = stackalloc char[64];
        for (int i = 0; i < values.Length; i++)
        {
            values[i].TryFormat(number, out int length, digits, CultureInfo.InvariantCulture);
            text.AppendLiteral(i == 0 ? "" : ",");
            text.AppendFormatted(number[..length] is "-0" ? "0" : number[..length]);
        }

        return text.ToStringAndClear();
    }

    private static string Lines<T>(T[] items, Func<T, string> fields) =>
        items.Length == 0 ? "[]" : $"[\n    {{{string.Join("},\n    {", items.Select(fields))}}}\n  ]";
}

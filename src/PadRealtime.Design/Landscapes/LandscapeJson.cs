using System.Text.Encodings.Web;
using System.Text.Json;
using PadRealtime.Design.Friction;
using PadRealtime.Storage;
using static System.FormattableString;

namespace PadRealtime.Design.Landscapes;

/// <summary>The stored form of a <see cref="Landscape"/>. People write it, so it is only ever added to.</summary>
internal static class LandscapeJson
{
    public const string Format = "padrealtime.landscape";

    private const int Version = 1, KnobsInLine = 4;

    /// <exception cref="FormatException">The message names the field or the version at fault.</exception>
    public static Landscape Read(string json) => JsonField.Read(json, Format, Version, root =>
    {
        var landscape = new Landscape(
            ReadSounds(root["landmarks"], Landscape.MostLandmarks, "landmark"),
            root.Optional("presets") is { } presets ? ReadSounds(presets, Landscape.MostPresets, "preset") : [],
            json)
        { Remarks = [.. Remarks(root)] };
        return Problem(landscape) is { } problem ? throw new FormatException(problem) : landscape;
    });

    /// <summary>The text with one more landmark or preset, and with all that it held, comments included.</summary>
    /// <exception cref="FormatException">The text, or the result, is not a landscape.</exception>
    public static string Add(string json, NamedSound sound, bool isLandmark)
    {
        string longer = JsonAppender.Append(json, isLandmark ? "landmarks" : "presets", Write(sound));
        Read(longer);
        return longer;
    }

    /// <summary>A landscape of one landmark, which is how a sound is stored with its place.</summary>
    public static string Alone(NamedSound sound) =>
        $"{{\"format\": \"{Format}\", \"version\": {Version}, \"landmarks\": [{Write(sound)}]}}";

    private static NamedSound[] ReadSounds(JsonField list, int most, string kind) =>
        [.. list.Items(0, most, sound => sound).Select((sound, index) => new NamedSound(
            sound.Optional("name")?.Text() ?? Invariant($"{kind}{index + 1}"),
            sound.Optional("at") is { } at ? ReadPlace(at) : null,
            FrictionSettings.Read(sound["parameters"])))];

    /// <summary>A sound may be a match's result, pasted in whole.</summary>
    private static IEnumerable<string> Remarks(JsonField root) =>
    [
        .. root.Remarks("format", "version", "landmarks", "presets"),
        .. from list in (JsonField?[])[root["landmarks"], root.Optional("presets")]
           from sound in list?.Items(0, int.MaxValue, each => each) ?? []
           from remark in sound.Remarks(sound.Optional("format") is null ? ["name", "at", "parameters"] : [])
               .Concat(sound["parameters"].Remarks())
           select remark,
    ];

    private static Place ReadPlace(JsonField at)
    {
        double[] pair = at.Items(2, 2, coordinate => coordinate.Double(-Place.Farthest, Place.Farthest));
        return new Place(pair[0], pair[1]);
    }

    private static string? Problem(Landscape landscape)
    {
        ILookup<bool, NamedSound> isPlaced = landscape.Landmarks.ToLookup(landmark => landmark.At is not null);
        return landscape.Landmarks.Count == 0 ? "landmarks must not be empty"
            : isPlaced.Count > 1
                ? $"'{isPlaced[true].First().Name}' has a place and '{isPlaced[false].First().Name}' has none; "
                    + "every landmark needs \"at\", or none"
            : landscape.Sounds.CountBy(sound => sound.Name).FirstOrDefault(name => name.Value > 1).Key is { } taken
                ? $"the name '{taken}' would stand for two sounds"
            : null;
    }

    private static string Write(NamedSound sound)
    {
        var name = JsonEncodedText.Encode(sound.Name, JavaScriptEncoder.UnsafeRelaxedJsonEscaping);
        string at = sound.At is { } place ? $" \"at\": [{place}]," : "";
        IEnumerable<string> lines = sound.Settings.Write().Chunk(KnobsInLine).Select(line => string.Join(", ", line));
        return $"{{\"name\": \"{name}\",{at} \"parameters\": {{\n  {string.Join(",\n  ", lines)}}}}}";
    }
}

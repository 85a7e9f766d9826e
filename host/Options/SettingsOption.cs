using System.CommandLine;
using PadRealtime.Design.Friction;
using PadRealtime.Storage;

namespace PadRealtime.Host.Options;

/// <summary><c>--from</c>: the friction that <c>pad match</c> found.</summary>
internal sealed class SettingsOption(string description) : InputFileOption("--from", "JSON", description)
{
    public FrictionSettings? Read(ParseResult line) =>
        line.GetValue(this) is { } path ? ModelFile.Load(path, "result of `pad match`", Parse) : null;

    private static FrictionSettings Parse(string json) => JsonField.FormatOf(json) == Design.Landscapes.LandscapeJson.Format
        ? throw new FormatException("it is a landscape, whose sounds are chosen with --preset NAME")
        : JsonField.Read(json, "padrealtime.match", 1, root => FrictionSettings.Read(root["parameters"]));
}

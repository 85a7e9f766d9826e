using System.CommandLine;
using PadRealtime.Design.Friction;
using PadRealtime.Design.Landscapes;
using PadRealtime.Design.Matching;
using PadRealtime.Host.Options;
using PadRealtime.Storage;

namespace PadRealtime.Host.Commands.Friction;

/// <summary><c>--from</c>: the friction that <c>pad match</c> found.</summary>
internal sealed class SettingsOption(string description) : InputFileOption("--from", "JSON", description)
{
    public FrictionSettings? Read(ParseResult line) =>
        line.GetValue(this) is { } path ? ModelFile.Load(path, "result of `pad match`", Parse) : null;

    private static FrictionSettings Parse(string json) => JsonField.FormatOf(json) == Landscape.Kind.Format
        ? throw new FormatException("it is a landscape, whose sounds are chosen with --preset NAME")
        : FrictionMatch.ParseSettings(json);
}

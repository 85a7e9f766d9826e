using System.CommandLine;
using PadRealtime.IO.Setups;

namespace PadRealtime.Host.Options;

/// <summary><c>--setup</c>: a chain with its models, as the studio saves it.</summary>
internal sealed class SetupOption() : InputFileOption(
    "--setup", "FILE", "A set-up from `pad studio`, in place of --chain. Without IN, its preset plays, in stereo.")
{
    public static Setup Load(string path) => ModelFile.Load(path, "set-up", SetupJson.Read, SetupJson.MostCharacters);

    public Setup? Read(ParseResult line) => line.GetValue(this) is { } path ? Load(path) : null;
}

using System.CommandLine;
using System.CommandLine.Parsing;
using PadRealtime.IO.Files;
using PadRealtime.IO.Running;

namespace PadRealtime.Host.Options;

/// <summary>Refuses, before anything is opened, outputs that would destroy something or mislead.</summary>
internal static class OutputRules
{
    private static readonly string[] DataExtensions =
    [
        ".csv", ".json", ".svg", ".npy", ".npz", ".mat", ".mid", ".png", ".jpg", ".jpeg", ".gif", ".webp", ".tif",
        ".tiff", ".bmp", ".eps", ".pdf", ".html", ".xml", ".yaml", ".yml", ".toml", ".tsv", ".xls", ".xlsx", ".ods",
        ".parquet", ".feather", ".arrow", ".h5", ".hdf5", ".nc", ".pkl", ".pickle", ".pt", ".rds", ".rdata", ".sqlite",
        ".zip", ".gz",
    ];

    public static void Enforce(ParseResult line)
    {
        Dictionary<string, OutputOption> taken = [];
        foreach (Option option in line.CommandResult.Command.Options)
        {
            if (option is not OutputOption output)
            {
                continue;
            }

            foreach (string path in output.ReadAll(line))
            {
                if ((output.IsProcessedSound && DeviceName.IsSpeaker(path, out _))
                    || (output.MayBePort && path != "" && !OutputOption.IsMidiFile(path)))
                {
                    continue;
                }

                string? problem =
                    Unsuitable(output, path) ?? Collision(output, path, taken, line) ?? Misnamed(output, path);
                if (problem is not null)
                {
                    throw new UsageException($"{output.Label} {path}: {problem}");
                }

                taken[path] = output;
            }
        }
    }

    public static bool WritesToTerminal(ParseResult line) =>
        !Console.IsOutputRedirected && line.CommandResult.Command.Options
            .Any(option => option is OutputOption output && output.ReadAll(line).Any(IsTerminal));

    private static string? Unsuitable(OutputOption output, string path) => path switch
    {
        "" => "the file name is empty",
        ['-', '-', ..] => "the file name is missing",
        _ when DeviceName.IsSpeaker(path, out _) || DeviceName.IsMicrophone(path, out _) =>
            $"this cannot go to that device; write ./{path} for a file of that name",
        _ when output.IsSound && IsTerminal(path) => "WAV is not written to a terminal; redirect it, or name a file",
        _ when output.IsSound && !Directory.Exists(path) => AudioOutput.ProblemWith(path),
        _ => null,
    };

    private static string? Collision(
        OutputOption output, string path, Dictionary<string, OutputOption> taken, ParseResult line)
    {
        foreach ((string otherPath, OutputOption other) in taken)
        {
            if (OutputFile.IsSameFile(path, otherPath))
            {
                return $"{other.Label} writes there too";
            }
        }

        return OptionThatReads(path, line) is { } reader ? $"that would overwrite the {reader.Name[2..]}"
            : !IsAnInput(path, line) ? null
            : !output.IsProcessedSound || OutputFile.IsStandardOutput(path)
                || !line.CommandResult.Command.Arguments.All(argument => argument is SoundArgument)
                ? "that would overwrite the input"
            : MayKeepOnlyPart(line) ? "that could cut the input short; name another file"
            : null;
    }

    /// <summary>Time limits, real-time runs and standard input can all end early and still keep their files.</summary>
    private static bool MayKeepOnlyPart(ParseResult line) =>
        line.CommandResult.Command is PadCommand { IsAlwaysPaced: true }
        || Inputs(line).Contains("-")
        || line.CommandResult.Children.Any(
            given => given is OptionResult { Option: OscOption or { Name: "--seconds" or "--midi" } });

    private static string? Misnamed(OutputOption output, string path) =>
        (DataExtensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase)
            || (!output.IsSound && AudioOutput.IsSoundName(path)))
        && !output.Extensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase)
            ? $"this output is {output.Format}, which the name contradicts"
                + (output.Extensions is [_, _, ..] all ? $"; it can be {string.Join(", ", all)}" : "")
            : null;

    private static bool IsAnInput(string path, ParseResult line) =>
        !Directory.Exists(path) && Inputs(line).Any(input => Replaces(path, input));

    private static Option? OptionThatReads(string path, ParseResult line) => line.CommandResult.Children
        .OfType<OptionResult>()
        .FirstOrDefault(given => given.Option is INamesInputs
            && given.Tokens.Any(file => Replaces(path, file.Value)))?.Option;

    /// <summary>As an input, <c>-</c> is standard input, which has nothing to do with standard output.</summary>
    private static bool Replaces(string output, string input) =>
        OutputFile.IsSameFile(output, input == "-" ? "/dev/stdin" : input);

    /// <summary>Every positional argument of every command is something to read.</summary>
    private static IEnumerable<string> Inputs(ParseResult line) => line.CommandResult.Command.Arguments
        .SelectMany(argument => line.GetResult(argument)?.Tokens ?? [])
        .Select(token => token.Value);

    private static bool IsTerminal(string path) =>
        path == "/dev/tty" || (OutputFile.IsStandardOutput(path) && !Console.IsOutputRedirected);
}

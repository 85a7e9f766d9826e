using System.CommandLine;
using System.CommandLine.Parsing;

namespace PadRealtime.Host.Tests;

public sealed class HelpTests
{
    public static TheoryData<string> Commands =>
        [.. Paths(CommandLine.Parse(["--help"]).CommandResult.Command, "pad")];

    [Theory]
    [MemberData(nameof(Commands))]
    public void EveryCommandAndGroupHasExamplesThatParse(string path)
    {
        string[] names = path.Split(' ')[1..];
        Command command = CommandLine.Parse([.. names, "--help"]).CommandResult.Command;

        string[][] calls = [.. CommandLine.ExamplesOf(command).SelectMany(CallsOfPad)];

        Assert.Contains(calls, words => words.Take(names.Length).SequenceEqual(names));
        Assert.All(calls.Select(CommandLine.Parse), line =>
        {
            Assert.Empty(line.Errors);
            Assert.Null(CommandLine.UnknownOption(line));
        });
    }

    private static IEnumerable<string> Paths(Command command, string path) =>
        command.Subcommands.Where(member => !member.Hidden)
            .SelectMany(member => Paths(member, $"{path} {member.Name}")).Prepend(path);

    /// <summary>The arguments of each <c>pad</c> in a line of shell, which may be a pipeline.</summary>
    private static IEnumerable<string[]> CallsOfPad(string example)
    {
        string[] words = [.. CommandLineParser.SplitCommandLine(example)];
        return Enumerable.Range(0, words.Length).Where(n => words[n] == "pad")
            .Select(n => words.Skip(n + 1).TakeWhile(word => word is not ("|" or ">" or "<" or "&&")).ToArray());
    }
}

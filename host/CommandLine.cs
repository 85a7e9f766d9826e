using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Parsing;
using PadRealtime.Host.Commands.Analysing;
using PadRealtime.Host.Commands.Demo;
using PadRealtime.Host.Commands.Denoising;
using PadRealtime.Host.Commands.Friction;
using PadRealtime.Host.Commands.Instruments;
using PadRealtime.Host.Commands.Microphones;
using PadRealtime.Host.Commands.Plugins;
using PadRealtime.Host.Commands.Repairing;
using PadRealtime.Host.Commands.Running;
using PadRealtime.Host.Commands.Spikes;
using PadRealtime.Host.Commands.Stretching;
using PadRealtime.Host.Commands.Textures;
using PadRealtime.Host.Commands.Tracking;
using PadRealtime.Host.Options;
using PadRealtime.Host.Studio;
using PadRealtime.Host.Terminal;

namespace PadRealtime.Host;

/// <summary>Finds the command that the arguments name, and runs it or prints its help.</summary>
internal static class CommandLine
{
    private static readonly string[] Examples =
        ["pad demo", "pad studio", "pad track mic", "pad denoise in.wav -o out.wav", "pad texture play rain"];

    /// <summary>Only the command that is named gets built, so start-up does not grow with this list.</summary>
    private static readonly (string Name, Func<Command> Create)[] Commands =
    [
        ("demo", () => new DemoCommand()),
        ("studio", () => new StudioCommand()),
        ("devices", () => new DevicesCommand()),
        ("track", () => new TrackCommand()),
        ("denoise", () => new DenoiseCommand()),
        ("microphone", MicrophoneCommand.Group),
        ("repair", () => new RepairCommand()),
        ("texture", () => new Command("texture", "Learns a sound texture, and plays it for ever.")
        {
            new TextureLearnCommand(),
            new TexturePlayCommand(),
        }),
        ("event", () => new Command("event", "Learns an impact or a bark, and plays new ones.")
        {
            new EventLearnCommand(),
            new EventPlayCommand(),
        }),
        ("resynth", () => new ResynthCommand()),
        ("modal", () => new Command("modal", "Learns the modes of a note or an impact, and plays or morphs them.")
        {
            new ModalLearnCommand(),
            new ModalPlayCommand(),
        }),
        ("friction", () => new FrictionCommand()),
        ("spikes", () => new Command("spikes", "Codes a sound as a few gammatone spikes, and plays or compares codes.")
        {
            new SpikesEncodeCommand(),
            new SpikesPlayCommand(),
            new SpikesDistanceCommand(),
        }),
        ("match", () => new MatchCommand()),
        ("voice", () => new Command("voice", "Learns an instrument from a few notes, and plays it at any pitch.")
        {
            new VoiceLearnCommand(),
            new VoicePlayCommand(),
        }),
        ("landscape", () => new LandscapeCommand()),
        ("stretch", () => new StretchCommand()),
        ("run", () => new RunCommand()),
        ("demodulate", () => new DemodulateCommand()),
        ("decompose", () => new DecomposeCommand()),
        ("vocode", () => new VocodeCommand()),
        ("cascade", () => new CascadeCommand()),
        ("analyze", () => new AnalyzeCommand()),
        ("plugins", PluginsCommand.Group),
    ];

    public static void Run(string[] arguments, Screen screen)
    {
        ParseResult line = Parse(arguments.Length == 0 ? ["--help"] : arguments);
        if (line.Action is HelpAction)
        {
            PrintHelp(line);
            return;
        }

        if ((UnknownOption(line) ?? StrayWords.Find(line)
            ?? (line.Errors.Count > 0 ? Explain(line) : null)) is { } problem)
        {
            string command = string.Join(' ', line.Tokens.Where(IsCommand).Select(word => word.Value).Prepend("pad"));
            throw new UsageException($"{problem}; see `{command} --help`");
        }

        if (line.CommandResult.Command is PadCommand chosen)
        {
            chosen.Execute(line, screen);
        }
        else
        {
            line.Invoke(); // --version
        }
    }

    /// <summary>A group's examples are those of its commands.</summary>
    public static IEnumerable<string> ExamplesOf(Command command) => command is RootCommand
        ? Examples
        : command.Subcommands.Append(command).OfType<PadCommand>().SelectMany(member => member.Examples);

    public static ParseResult Parse(string[] arguments)
    {
        var root = new RootCommand("Tracks, denoises, repairs and generates sound in real time.");
        root.Directives.Clear();
        bool namesCommand = Array.Exists(Commands, command => command.Name == arguments[0]);
        foreach ((string name, Func<Command> create) in Commands)
        {
            if (!namesCommand || name == arguments[0])
            {
                root.Add(create());
            }
        }

        // A file may be named @take.wav, so there are no response files.
        return root.Parse(arguments, new() { ResponseFileTokenReplacer = null, EnablePosixBundling = false });
    }

    private static void PrintHelp(ParseResult line)
    {
        line.Invoke();
        Console.WriteLine("Examples:");
        foreach (string example in ExamplesOf(line.CommandResult.Command))
        {
            Console.WriteLine($"  {example}");
        }
    }

    /// <summary>The parser would take a misspelt option for a file name, then blame the word after it.</summary>
    public static string? UnknownOption(ParseResult line)
    {
        Token? previous = null;
        foreach (Token token in line.Tokens)
        {
            if (token.Type == TokenType.DoubleDash)
            {
                break;
            }

            if (token is { Type: TokenType.Argument, Value: ['-', _, ..] } && previous?.Type != TokenType.Option)
            {
                return $"there is no option {token.Value}";
            }

            previous = token;
        }

        return null;
    }

    private static string Explain(ParseResult line) => line switch
    {
        { UnmatchedTokens: [string word, ..], CommandResult.Command.Subcommands: { Count: > 0 } commands } =>
            $"there is no command '{word}', only {string.Join(", ", NamesOf(commands))}",
        { CommandResult.Command.Subcommands: { Count: > 0 } commands } =>
            $"a command is missing: {string.Join(" or ", NamesOf(commands))}",
        { UnmatchedTokens: [string word, ..] } => $"'{word}' is one argument too many",
        { Errors: [{ SymbolResult: ArgumentResult { Parent: CommandResult } missing }, ..] } =>
            $"{missing.Argument.Name} is missing",
        _ => line.Errors[0].Message.TrimEnd('.'),
    };

    private static IEnumerable<string> NamesOf(IEnumerable<Command> commands) =>
        commands.Where(command => !command.Hidden).Select(command => command.Name);

    private static bool IsCommand(Token token) => token.Type == TokenType.Command;
}

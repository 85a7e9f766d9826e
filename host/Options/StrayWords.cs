using System.CommandLine;
using System.CommandLine.Parsing;

namespace PadRealtime.Host.Options;

/// <summary>
/// Finds a word that was meant for the option before it, and that the parser would take for an input.
/// </summary>
internal static class StrayWords
{
    private static readonly string[] Answers = ["on", "off", "true", "false", "yes", "no", "0", "1"];
    private static readonly string[] Units = ["ms", "s", "sec", "seconds", "db", "hz", "khz", "lufs", "%", "frames"];

    /// <summary>How to write it instead, or null.</summary>
    public static string? Find(ParseResult line)
    {
        Token[] tokens = [.. line.Tokens.TakeWhile(token => token.Type != TokenType.DoubleDash)];
        for (int i = 1; i < tokens.Length; i++)
        {
            string word = tokens[i].Value;
            if (tokens[i].Type != TokenType.Argument || Path.Exists(word))
            {
                continue;
            }

            if (OptionOf(tokens[i - 1], line) is { Arity.MaximumNumberOfValues: 0 } flag
                && Answers.Contains(word, StringComparer.OrdinalIgnoreCase))
            {
                return $"'{word}' is a stray word: {flag.Name} takes no value; "
                    + "give it for on, and leave it out for off";
            }

            if (i > 1 && OptionOf(tokens[i - 2], line) is ParameterOption option
                && Units.Contains(word, StringComparer.OrdinalIgnoreCase))
            {
                bool isRead = option.Parameter.TryParse(tokens[i - 1].Value + word, out _);
                return $"'{word}' is a stray word: write {option.Name} {tokens[i - 1].Value}{(isRead ? word : "")}";
            }
        }

        return null;
    }

    private static Option? OptionOf(Token token, ParseResult line) => token.Type != TokenType.Option
        ? null
        : line.CommandResult.Command.Options.FirstOrDefault(option => option.Name == token.Value);
}

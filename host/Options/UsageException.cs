using System.CommandLine;

namespace PadRealtime.Host.Options;

/// <summary>The command line is wrong. The message is one line that names the option and the cause.</summary>
internal sealed class UsageException(string message) : Exception(message)
{
    public static void ThrowIf(bool isWrong, string message)
    {
        if (isWrong)
        {
            throw new UsageException(message);
        }
    }

    /// <summary>Runs a parser, and reports its <see cref="FormatException"/> under the option's name.</summary>
    public static T Blame<T>(Option option, Func<T> parse)
    {
        try
        {
            return parse();
        }
        catch (FormatException error)
        {
            throw new UsageException($"{option.Name}: {error.Message}");
        }
    }
}

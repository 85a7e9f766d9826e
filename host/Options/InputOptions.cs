using System.CommandLine;
using PadRealtime.Engine;
using PadRealtime.Host.Commands;
using PadRealtime.Host.Streaming;
using PadRealtime.Host.Terminal;
using PadRealtime.IO.Devices;
using PadRealtime.IO.Files;

namespace PadRealtime.Host.Options;

/// <summary>An argument that names sound, and not a model: the one thing that processed sound may replace.</summary>
internal sealed class SoundArgument(string name) : Argument<string[]>(name);

/// <summary><c>IN</c>, and the format to ask a microphone for.</summary>
internal sealed class InputOptions
{
    private readonly SoundArgument _input;
    private readonly ParameterOption _sampleRate, _channels;

    /// <param name="command">Receives the argument and the options.</param>
    /// <param name="hasGenerator">Whether the command makes its own sound when <c>IN</c> is left out.</param>
    /// <param name="name">What the help calls the argument.</param>
    public InputOptions(PadCommand command, bool hasGenerator = false, string name = "IN")
    {
        command.Add(_input = new SoundArgument(name)
        {
            CustomParser = result => [.. result.Tokens.Select(token => token.Value)],
            Description = "A sound file, - for WAV on standard input, mic or mic:NAME.",
            Arity = hasGenerator ? ArgumentArity.ZeroOrOne : ArgumentArity.ExactlyOne,
        });

        string subject = hasGenerator ? "the generated sound or a microphone" : "a microphone";
        _sampleRate = command.Declare(ParameterOption.SampleRate(subject));
        _channels = command.Declare(ParameterOption.Channels(subject));
    }

    /// <summary>The format for a generated sound.</summary>
    public StreamFormat Format => new((int)_sampleRate.Parameter.Value, (int)_channels.Parameter.Value);

    /// <summary>The same, with another default for its channels.</summary>
    public StreamFormat FormatWith(int usualChannels) =>
        Format with { Channels = (int?)_channels.Given ?? usualChannels };

    /// <summary>For a command that refuses microphones: its help does not offer them.</summary>
    public static InputOptions WithoutMicrophones(PadCommand command)
    {
        var options = new InputOptions(command);
        options._input.Description = "A sound file, or - for WAV on standard input.";
        options._sampleRate.Hidden = options._channels.Hidden = true;
        return options;
    }

    /// <summary>For a command that also takes several files.</summary>
    public static InputOptions Many(PadCommand command, string name = "IN")
    {
        var options = new InputOptions(command, name: name);
        options._input.Description = "Sound files, or one of: - for WAV on standard input, mic, mic:NAME.";
        options._input.Arity = ArgumentArity.OneOrMore;
        return options;
    }

    public bool IsMicrophone(ParseResult line) => DeviceName.IsMicrophone(ReadAll(line)[0], out _);

    public bool IsGiven(ParseResult line) => ReadAll(line).Length > 0;

    public string[] ReadAll(ParseResult line) => line.GetValue(_input) ?? [];

    /// <summary>The inputs of a run into a folder, which must all be files.</summary>
    public string[] ReadFiles(ParseResult line)
    {
        foreach (string text in ReadAll(line))
        {
            UsageException.ThrowIf(
                text == "-" || DeviceName.IsMicrophone(text, out _),
                $"{text} is not a file, so it cannot go to a folder");
            RefuseFormatFor(text, _sampleRate, _channels);
        }

        return ReadAll(line);
    }

    public Input Open(ParseResult line, Screen screen, int index = 0) =>
        Open(ReadAll(line)[index], _sampleRate, _channels, screen);

    /// <summary>Opens an <c>IN</c>, which may be an option's value.</summary>
    public static Input Open(string text, ParameterOption sampleRate, ParameterOption channels, Screen screen)
    {
        if (DeviceName.IsMicrophone(text, out string? name))
        {
            return new Input(Microphone.Find(name, (int?)sampleRate.Given, (int?)channels.Given));
        }

        RefuseFormatFor(text, sampleRate, channels);
        if (text != "-")
        {
            return new Input(AudioFile.Open(text, screen.Warn));
        }

        UsageException.ThrowIf(!Console.IsInputRedirected, "standard input is a terminal; pipe WAV in, or name a file");
        return new Input(AudioFile.OpenPipe(Console.OpenStandardInput(), "standard input", screen.Warn));
    }

    private static void RefuseFormatFor(string file, ParameterOption sampleRate, ParameterOption channels) =>
        UsageException.ThrowIf(
            sampleRate.Given is not null || channels.Given is not null,
            $"{(channels.Given is null ? sampleRate : channels).Name} is for microphones; {file} has its own");
}

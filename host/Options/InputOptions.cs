using System.CommandLine;
using PadRealtime.Engine;
using PadRealtime.Host.Commands;
using PadRealtime.Host.Streaming;
using PadRealtime.Host.Terminal;
using PadRealtime.IO.Devices;
using PadRealtime.IO.Files;

namespace PadRealtime.Host.Options;

/// <summary><c>IN</c>, and the format to ask a microphone for.</summary>
internal sealed class InputOptions
{
    private readonly Argument<string> _input;
    private readonly ParameterOption _sampleRate, _channels;

    /// <param name="command">Receives the argument and the options.</param>
    /// <param name="hasGenerator">Whether the command makes its own sound when <c>IN</c> is left out.</param>
    public InputOptions(PadCommand command, bool hasGenerator = false)
    {
        command.Add(_input = new Argument<string>("IN")
        {
            Description = "A sound file, - for WAV on standard input, mic or mic:NAME.",
            Arity = hasGenerator ? ArgumentArity.ZeroOrOne : ArgumentArity.ExactlyOne,
        });

        string subject = hasGenerator ? "the generated sound or a microphone" : "a microphone";
        _sampleRate = command.Declare(ParameterOption.SampleRate(subject));
        _channels = command.Declare(ParameterOption.Channels(subject));
    }

    /// <summary>The format for a generated sound.</summary>
    public StreamFormat Format => new((int)_sampleRate.Parameter.Value, (int)_channels.Parameter.Value);

    /// <summary>For a command that refuses microphones: its help does not offer them.</summary>
    public static InputOptions WithoutMicrophones(PadCommand command)
    {
        var options = new InputOptions(command);
        options._input.Description = "A sound file, or - for WAV on standard input.";
        options._sampleRate.Hidden = options._channels.Hidden = true;
        return options;
    }

    public bool IsMicrophone(ParseResult line) => DeviceName.IsMicrophone(line.GetRequiredValue(_input), out _);

    public bool IsGiven(ParseResult line) => line.GetValue(_input) is not null;

    public Input Open(ParseResult line, Screen screen)
    {
        string text = line.GetRequiredValue(_input);
        if (DeviceName.IsMicrophone(text, out string? name))
        {
            return new Input(Microphone.Find(name, (int?)_sampleRate.Given, (int?)_channels.Given));
        }

        UsageException.ThrowIf(
            _sampleRate.Given is not null || _channels.Given is not null,
            $"{(_channels.Given is null ? _sampleRate : _channels).Name} is for microphones; {text} has its own");
        if (text != "-")
        {
            return new Input(AudioFile.Open(text, screen.Warn));
        }

        UsageException.ThrowIf(!Console.IsInputRedirected, "standard input is a terminal; pipe WAV in, or name a file");
        return new Input(AudioFile.OpenPipe(Console.OpenStandardInput(), "standard input", screen.Warn));
    }
}

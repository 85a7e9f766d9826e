using System.CommandLine;
using PadRealtime.Engine;
using PadRealtime.Host.Options;
using PadRealtime.Host.Terminal;
using PadRealtime.IO;
using PadRealtime.IO.Devices;
using PadRealtime.IO.Running;

namespace PadRealtime.Host.Streaming;

/// <summary><c>IN</c>, and the format to ask a microphone for.</summary>
internal sealed class InputOptions
{
    private readonly SoundArgument _input;
    private readonly ParameterOption _sampleRate, _channels, _track;
    private string[]? _all;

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
        _track = command.Declare(new ParameterOption(new("audio-track", "Track", "", 1, 999, 1)
        {
            Description = "Which sound track to take, from a file that has several.",
            IsInteger = true,
        }));
    }

    /// <summary>The format for a generated sound.</summary>
    public StreamFormat Format => new((int)_sampleRate.Parameter.Value, (int)_channels.Parameter.Value);

    /// <summary>The same, with another default for its channels.</summary>
    public StreamFormat FormatWith(int usualChannels) =>
        Format with { Channels = (int?)_channels.Given ?? usualChannels };

    /// <summary>For a command that refuses microphones: its help does not offer them.</summary>
    public static InputOptions WithoutMicrophones(PadCommand command, bool takesMany = false)
    {
        InputOptions options = takesMany ? Many(command) : new InputOptions(command);
        options._input.Description =
            $"{(takesMany ? "Sound files or folders of them" : "A sound file")}, or - for WAV on standard input.";
        options._sampleRate.Hidden = options._channels.Hidden = true;
        return options;
    }

    /// <summary>For a command that also takes several files.</summary>
    public static InputOptions Many(PadCommand command, string name = "IN", bool hasGenerator = false)
    {
        var options = new InputOptions(command, hasGenerator, name);
        options._input.Description = "Sound files or folders, or one of: - for WAV on standard input, mic, mic:NAME.";
        options._input.Arity = hasGenerator ? ArgumentArity.ZeroOrMore : ArgumentArity.OneOrMore;
        return options;
    }

    public bool IsMicrophone(ParseResult line) =>
        ReadAll(line) is [string first, ..] && DeviceName.IsMicrophone(first, out _);

    public bool IsGiven(ParseResult line) => ReadAll(line).Length > 0;

    /// <summary>Whether there are several files, or the output is a folder.</summary>
    public bool IsBatch(ParseResult line, string? output) => Given(line) is [string first, ..] all
        && (all.Length > 1 || IsFolder(first) || Path.EndsInDirectorySeparator(output)
            || (output is not null && IsFolder(output)));

    /// <summary>Where a command takes several, a folder stands for the sound files and videos directly in it.</summary>
    public string[] ReadAll(ParseResult line) => _all ??= _input.Arity.MaximumNumberOfValues > 1
        ? [.. Given(line).SelectMany(text => IsFolder(text) ? FilesIn(text) : [text])]
        : Given(line);

    /// <summary>The inputs of a run into a folder, which must all be files.</summary>
    public (string[] Files, int? Track) ReadFiles(ParseResult line)
    {
        foreach (string text in ReadAll(line))
        {
            UsageException.ThrowIf(
                text == "-" || DeviceName.IsMicrophone(text, out _),
                $"{text} is not a file, so it cannot go to a folder");
            RefuseFormatFor(text, _sampleRate, _channels);
        }

        return (ReadAll(line), (int?)_track.Given);
    }

    public AudioInput Open(ParseResult line, Screen screen, int index = 0) =>
        Open(ReadAll(line)[index], _sampleRate, _channels, screen, (int?)_track.Given);

    /// <summary>Opens an <c>IN</c>, which may be an option's value.</summary>
    public static AudioInput Open(
        string text, ParameterOption sampleRate, ParameterOption channels, Screen screen, int? track = null)
    {
        if (DeviceName.IsMicrophone(text, out string? name))
        {
            return new AudioInput(Microphone.Find(name, (int?)sampleRate.Given, (int?)channels.Given));
        }

        RefuseFormatFor(text, sampleRate, channels);
        if (text != "-")
        {
            return AudioInput.Open(text, screen.Warn, track);
        }

        UsageException.ThrowIf(!Console.IsInputRedirected, "standard input is a terminal; pipe WAV in, or name a file");
        return AudioInput.OpenPipe(Console.OpenStandardInput(), "standard input", screen.Warn);
    }

    private static bool IsFolder(string text) => Directory.Exists(text)
        && text != "-" && !DeviceName.IsMicrophone(text, out _) && !DeviceName.IsSpeaker(text, out _);

    private static string[] FilesIn(string folder)
    {
        // The default options pass over hidden files, such as the "._" ones that macOS leaves on memory cards.
        string[] files =
        [
            .. Directory.EnumerateFiles(folder, "*", new EnumerationOptions())
                .Where(file => AudioOutput.IsSoundName(file)).Order(StringComparer.Ordinal),
        ];
        return files.Length > 0 ? files : throw new PadException($"{folder}: the folder holds no sound files");
    }

    private string[] Given(ParseResult line) => line.GetValue(_input) ?? [];

    private static void RefuseFormatFor(string file, ParameterOption sampleRate, ParameterOption channels) =>
        UsageException.ThrowIf(
            sampleRate.Given is not null || channels.Given is not null,
            $"{(channels.Given is null ? sampleRate : channels).Name} is for microphones; {file} has its own");
}

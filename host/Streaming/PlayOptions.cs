using System.CommandLine;
using System.Net;
using PadRealtime.Engine;
using PadRealtime.Host.Options;
using PadRealtime.Host.Terminal;
using PadRealtime.IO.Files;
using PadRealtime.IO.Running;

namespace PadRealtime.Host.Streaming;

/// <summary>The options, and the run, of a command that plays a model's sound to the end of its tail.</summary>
internal sealed class PlayOptions
{
    private readonly OutputOption _output;
    private readonly ParameterOption _sampleRate, _channels;
    private readonly OscOption _listen;
    private readonly StreamOptions _stream;

    public PlayOptions(PadCommand command, string usualLength = "to the end of the tail", string? usualRate = null)
    {
        _output = command.Declare(OutputOption.Audio());
        _output.Description += " [default: speaker]";
        _sampleRate = command.Declare(ParameterOption.SampleRate("the sound", usualRate));
        _channels = command.Declare(ParameterOption.Channels("the sound"));
        _listen = command.Declare(OscOption.Listen());
        _stream = new StreamOptions(command, $"{usualLength}, or until Ctrl-C with --osc-listen");
    }

    /// <summary>Sets the sample rate, unless its option was given.</summary>
    public void OfferRate(int rate) => _sampleRate.Parameter.Value = _sampleRate.Given ?? rate;

    public StreamFormat Format => new((int)_sampleRate.Parameter.Value, (int)_channels.Parameter.Value);

    /// <summary>Whether the sound has no end of its own, and so needs a fade where it is cut off.</summary>
    public bool IsSustained { get; init; }

    public string Output(ParseResult line) => _output.Read(line) ?? "speaker";

    /// <summary>Whether OSC or curves may change the parameters.</summary>
    public bool IsControlled(ParseResult line) => Listens(line) || line.GetResult("--automate") is not null;

    public bool Listens(ParseResult line) => _listen.Read(line) is not null;

    /// <param name="line">The command line.</param>
    /// <param name="screen">Shows the run.</param>
    /// <param name="player">Makes the sound.</param>
    /// <param name="name">What messages call the model.</param>
    /// <param name="excite">An <c>IN</c> for the player to follow, or null.</param>
    /// <param name="seconds">The sound's length, which may be infinite, or its tail after the input ends.</param>
    /// <param name="output">A file in place of <c>-o</c>.</param>
    public void Play(
        ParseResult line,
        Screen screen,
        Processor player,
        string name,
        string? excite,
        double seconds,
        string? output = null)
    {
        IPEndPoint? listen = _listen.Read(line);
        StreamSettings settings = _stream.Read(line) with { Paced = listen is not null };
        output ??= Output(line);
        double? length = settings.Seconds ?? (double.IsFinite(seconds) ? seconds : null);
        UsageException.ThrowIf(
            length is null && listen is null
                && !DeviceName.IsSpeaker(output, out _) && !OutputFile.IsStandardOutput(output),
            "an endless sound needs --seconds to go to a file");
        using AudioInput input = excite is null
            ? AudioInput.Silence(name, Format, settings.Seconds ?? (listen is null ? length : null))
            : InputOptions.Open(excite, _sampleRate, _channels, screen);
        if (excite is not null)
        {
            input.Extend(length ?? 0);
        }

        Processor sound = IsSustained && excite is null && input.Seconds is { } end
            ? new Chain(player, new FadeOut(end))
            : player;
        using var session = new Session(input, sound, settings, screen);
        session.ListenForOsc(listen);
        session.SendAudioTo(output);
        session.Run();
        session.Summarise();
    }
}

using System.CommandLine;
using System.Net;
using PadRealtime.Engine;
using PadRealtime.Host.Options;
using PadRealtime.Host.Streaming;
using PadRealtime.Host.Terminal;
using PadRealtime.IO.Files;
using PadRealtime.IO.Running;
using PadRealtime.Textures;

namespace PadRealtime.Host.Commands.Textures;

/// <summary><c>pad texture play</c>: an endless texture, to a speaker, a pipe or a file.</summary>
internal sealed class TexturePlayCommand : PadCommand
{
    /// <summary>A file needs an end.</summary>
    private const double FileSeconds = 30;

    private readonly TextureGenerator _generator = new();
    private readonly Argument<string> _model = new("MODEL") { Description = TextureFile.Choices };
    private readonly OutputOption _output;
    private readonly TextureOption _morph;
    private readonly ParameterOption _sampleRate, _channels, _count;
    private readonly Option<bool> _loop;
    private readonly OscOption _listen;
    private readonly StreamOptions _stream;

    public TexturePlayCommand()
        : base(
            "play",
            $"Plays a texture until Ctrl-C, or writes {FileSeconds} s of it to a file.",
            "pad texture play rain",
            "pad texture play fire -o fire.wav --seconds 600 --seed 7",
            "pad texture play wind -o wind.ogg --loop --seconds 20 --count 4",
            "pad texture play stream --morph waves --osc-listen 9001")
    {
        Add(_model);
        _output = Declare(OutputOption.Audio());
        _output.Description += " [default: speaker]";
        _morph = Declare(new TextureOption("--morph", "A second texture, for --amount to morph to."));
        DeclareParameters(_generator, except: _generator.Preset);
        _sampleRate = Declare(ParameterOption.SampleRate("the sound"));
        _channels = Declare(ParameterOption.Channels("the sound", initial: 2));
        _loop = Declare(new Option<bool>("--loop")
        {
            Description = "Writes a file whose end runs into its start, and marks the loop in it.",
            Arity = ArgumentArity.Zero,
        });
        _count = Declare(new ParameterOption(new("count", "Count", "", 1, Variations.Most, 1)
        {
            Description = "Writes this many numbered files, each with the next seed.",
            IsInteger = true,
        }));
        _listen = Declare(OscOption.Listen());
        _stream = new StreamOptions(this, usualLength: $"endless, or {FileSeconds} s for a file");
    }

    protected override void Run(ParseResult line, Screen screen)
    {
        string name = line.GetRequiredValue(_model), output = _output.Read(line) ?? "speaker";
        IPEndPoint? listen = _listen.Read(line);
        (_generator.Model, _generator.MorphTarget) = (TextureFile.Load(name), _morph.Read(line));
        UsageException.ThrowIf(_generator.Morph.Value > 0 && _generator.MorphTarget is null, "--amount needs --morph");
        StreamSettings settings = _stream.Read(line) with { Paced = listen is not null };
        if (_generator is { MorphTarget: not null, Morph.Value: 0 } && listen is null && settings.Automation is null)
        {
            screen.Warn("--morph is not heard while --amount is 0");
        }

        var format = new StreamFormat((int)_sampleRate.Parameter.Value, (int)_channels.Parameter.Value);
        bool isSpeaker = DeviceName.IsSpeaker(output, out _);
        double? seconds = settings.Seconds ?? (isSpeaker || OutputFile.IsStandardOutput(output) ? null : FileSeconds);
        double? length = seconds;
        if (line.GetValue(_loop))
        {
            UsageException.ThrowIf(isSpeaker || listen is not null, "--loop needs -o FILE, and no --osc-listen");
            var loop = new SeamlessLoop(format, seconds ?? FileSeconds);
            seconds = loop.InputSeconds;
            settings = settings with
            {
                Seconds = null,
                Sound = new OutputOptions { Loop = loop },
                Automation = settings.Automation is var (curves, path)
                    ? (curves with { Delay = loop.LeadSeconds }, path)
                    : null,
            };
        }

        if (_count.Given is null && !Variations.IsFolder(output))
        {
            Play(output);
            return;
        }

        Variations.Write(output, name, (int)_count.Parameter.Value, _generator.Seed, Play);

        void Play(string to)
        {
            using var input = AudioInput.Silence(name, format, seconds);
            using var session = new Session(input, _generator, settings, screen);
            session.ListenForOsc(listen);
            session.SendAudioTo(to);
            session.Run();
            session.Summarise(to == output ? null : to, length);
        }
    }
}

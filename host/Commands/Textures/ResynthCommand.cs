using System.CommandLine;
using System.Net;
using PadRealtime.Host.Options;
using PadRealtime.Host.Streaming;
using PadRealtime.Host.Terminal;
using PadRealtime.IO.Running;
using PadRealtime.Textures;

namespace PadRealtime.Host.Commands.Textures;

/// <summary><c>pad resynth</c>: the input's envelopes on new carriers.</summary>
internal sealed class ResynthCommand : PadCommand
{
    private readonly Resynthesiser _resynthesiser = new();
    private readonly OutputOption _output;
    private readonly TextureOption _texture;
    private readonly OscOption _listen;
    private readonly InputOptions _input;
    private readonly StreamOptions _stream;

    public ResynthCommand()
        : base(
            "resynth",
            "Keeps a sound's envelopes and replaces its carriers, with noise or a texture.",
            "pad resynth voice.wav -o whisper.wav",
            "pad resynth mic -o speaker --texture wind",
            "pad resynth street.wav -o frozen.wav --freeze-at 4")
    {
        _output = Declare(OutputOption.Audio());
        _output.Required = true;
        _texture = Declare(new TextureOption("--texture", "A texture for the envelopes to drive."));
        DeclareParameters(_resynthesiser, except: [_resynthesiser.Preset, _resynthesiser.Freeze]);
        _listen = Declare(OscOption.Listen());
        _input = new InputOptions(this);
        _stream = new StreamOptions(this);
    }

    protected override void Run(ParseResult line, Screen screen)
    {
        IPEndPoint? listen = _listen.Read(line);
        _resynthesiser.Texture = _texture.Read(line);
        using AudioInput input = _input.Open(line, screen);
        StreamSettings settings = _stream.Read(line) with { Paced = listen is not null };
        using var session = new Session(input, _resynthesiser, settings, screen);
        session.ListenForOsc(listen);
        session.SendAudioTo(_output.Read(line));
        session.Run();
        session.Summarise();
        if (_resynthesiser.FreezeAt.Value >= session.Seconds)
        {
            screen.Warn(
                $"--freeze-at {_resynthesiser.FreezeAt.Text} is past the end of the input, so nothing was frozen");
        }
    }
}

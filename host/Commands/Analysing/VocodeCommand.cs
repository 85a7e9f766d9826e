using System.CommandLine;
using System.Net;
using PadRealtime.Envelopes;
using PadRealtime.Host.Commands.Tracking;
using PadRealtime.Host.Options;
using PadRealtime.Host.Streaming;
using PadRealtime.Host.Terminal;
using PadRealtime.IO.Running;

namespace PadRealtime.Host.Commands.Analysing;

/// <summary><c>pad vocode</c>: simulations of a cochlear implant, and chimaeras.</summary>
internal sealed class VocodeCommand : PadCommand
{
    private readonly Vocoder _vocoder = new();
    private readonly OutputOption _output;
    private readonly InputFileOption _carrier;
    private readonly RangeOption _range;
    private readonly FloatOption _float;
    private readonly OscOption _listen;
    private readonly InputOptions _input;
    private readonly StreamOptions _stream;

    public VocodeCommand()
        : base(
            "vocode",
            "Puts the envelopes of a few bands on noise, sines or another sound's carriers.",
            "pad vocode voice.wav -o implant.wav --bands 6 --range 200-7000",
            "pad vocode mic -o speaker --carrier sine",
            "pad vocode voice.wav -o chimaera.wav --bands 16 --carrier violin.wav")
    {
        _output = Declare(OutputOption.Audio());
        _output.Required = true;
        _carrier = Declare(new InputFileOption(
            "--carrier", "noise|sine|FILE", "What the envelopes are put on. [default: noise]"));
        DeclareParameters(_vocoder, except: [_vocoder.Carrier, _vocoder.Low, _vocoder.High]);
        _range = Declare(new RangeOption("The Hz that the bands cover. [default: 80-8000, where there is room]"));
        _float = Declare(new FloatOption());
        _listen = Declare(OscOption.Listen());
        _input = new InputOptions(this);
        _stream = new StreamOptions(this);
    }

    protected override void Run(ParseResult line, Screen screen)
    {
        IPEndPoint? listen = _listen.Read(line);
        string carrier = line.GetValue(_carrier) ?? _vocoder.Carrier.Text;
        bool isFile = carrier is not ("noise" or "sine");
        UsageException.ThrowIf(
            isFile && !Path.Exists(carrier), $"--carrier takes noise, sine or a file, not '{carrier}'");
        _vocoder.Carrier.Text = isFile ? "noise" : carrier;
        using AudioInput input = _input.Open(line, screen);
        _range.Apply(line, _vocoder.Low, _vocoder.High, input.Format);
        StreamSettings settings = _stream.Read(line) with
        {
            Paced = listen is not null,
            Sound = new OutputOptions { IsFloat = line.GetValue(_float) },
        };
        using var session = new Session(input, _vocoder, settings, screen) { ClippingAdvice = FloatOption.Advice };
        double? length = null;
        if (isFile)
        {
            var other = AudioInput.Open(carrier, screen.Warn);
            session.Runner.Taps.Add(new SideChainFeed(other.Source!, _vocoder.SideChain!, input.Format));
            length = other.Seconds;
        }

        session.ListenForOsc(listen);
        session.SendAudioTo(_output.Read(line));
        session.Run();
        session.Summarise();
        if (length < session.Seconds - 0.01)
        {
            screen.Warn($"{carrier} ends after {Wording.Duration(length.Value)}, so the rest is silent");
        }
    }
}

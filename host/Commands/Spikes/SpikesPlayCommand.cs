using System.CommandLine;
using PadRealtime.Design.Spikes;
using PadRealtime.Host.Options;
using PadRealtime.Host.Streaming;
using PadRealtime.Host.Terminal;

namespace PadRealtime.Host.Commands.Spikes;

/// <summary><c>pad spikes play</c>: the sum of a code's atoms.</summary>
internal sealed class SpikesPlayCommand : PadCommand
{
    private readonly Argument<string> _code = new("CODE") { Description = "A file from `pad spikes encode`." };
    private readonly PlayOptions _play;

    public SpikesPlayCommand()
        : base("play", "Plays a code, at its recording's rate and length.", "pad spikes play knock.json -o sparse.wav")
    {
        Add(_code);
        _play = new PlayOptions(this, usualLength: "the recording's length", usualRate: "the recording's");
    }

    protected override void Run(ParseResult line, Screen screen)
    {
        string name = line.GetRequiredValue(_code);
        SpikeCode code = ModelFile.Load(name, "spike code", SpikeCode.Parse);
        _play.OfferRate(code.SampleRate);
        _play.Play(line, screen, new SpikePlayer(code), name, excite: null, code.Seconds);
    }
}

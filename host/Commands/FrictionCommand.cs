using System.CommandLine;
using PadRealtime.Design.Friction;
using PadRealtime.Host.Options;
using PadRealtime.Host.Terminal;

namespace PadRealtime.Host.Commands;

/// <summary><c>pad friction</c>: a rubbed or struck object.</summary>
internal sealed class FrictionCommand : PadCommand
{
    private readonly FrictionPlayer _player = new();
    private readonly SetOption _set;
    private readonly FrictionOptions _play;

    public FrictionCommand()
        : base(
            "friction",
            "Plays a physical model of a rubbed or struck object.",
            "pad friction -o squeak.wav --seconds 2 --set frequency=900 --set force=6",
            "pad friction --set force=0 --set trigger=1 --set decay=2",
            "pad friction --excite mic --osc-listen 9001")
    {
        _set = Declare(new SetOption(_player));
        _play = new FrictionOptions(this, _player);
    }

    protected override void Run(ParseResult line, Screen screen)
    {
        _set.Apply(line);
        _play.Play(line, screen, "friction");
    }
}

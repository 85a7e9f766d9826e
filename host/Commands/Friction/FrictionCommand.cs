using System.CommandLine;
using PadRealtime.Design.Friction;
using PadRealtime.Design.Landscapes;
using PadRealtime.Host.Options;
using PadRealtime.Host.Terminal;

namespace PadRealtime.Host.Commands.Friction;

/// <summary><c>pad friction</c>: a rubbed or struck object.</summary>
internal sealed class FrictionCommand : PadCommand
{
    private readonly FrictionPlayer _player = new();
    private readonly SetOption _set;
    private readonly SettingsOption _from;
    private readonly Option<string> _preset;
    private readonly FrictionOptions _play;

    public FrictionCommand()
        : base(
            "friction",
            "Plays a physical model of a rubbed or struck object.",
            "pad friction -o squeak.wav --seconds 2 --set frequency=900 --set force=6",
            "pad friction --set force=0 --set trigger=1 --set decay=2",
            "pad friction --from mine.json --preset hinge --set noise=2",
            "pad friction --excite mic --osc-listen 9001")
    {
        _set = Declare(new SetOption(_player));
        _from = Declare(new SettingsOption("Starts from the result of `pad match`, or a landscape's --preset."));
        _preset = Declare(new Option<string>("--preset")
        {
            HelpName = "NAME",
            Description = "Starts from a preset or landmark of the landscape in --from, or else of the example.",
        });
        _play = new FrictionOptions(this, _player);
    }

    protected override void Run(ParseResult line, Screen screen)
    {
        FrictionSettings? start = line.GetValue(_preset) is { } name
            ? LandscapeFile.Find(LandscapeFile.Load(line.GetValue(_from) ?? Landscape.ExampleName, screen), name)
                .Settings
            : _from.Read(line);
        start?.ApplyTo(_player);
        _set.Apply(line);
        _play.Play(line, screen, "friction");
    }
}

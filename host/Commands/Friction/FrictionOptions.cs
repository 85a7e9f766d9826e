using System.CommandLine;
using PadRealtime.Design.Friction;
using PadRealtime.Host.Options;
using PadRealtime.Host.Streaming;
using PadRealtime.Host.Terminal;

namespace PadRealtime.Host.Commands.Friction;

/// <summary>The options, and the run, that <c>pad friction</c> and <c>pad landscape</c> share.</summary>
internal sealed class FrictionOptions
{
    private const double UsualSeconds = 3, TailSeconds = 0.5;

    private readonly FrictionProcessor _player;
    private readonly InputFileOption _excite;
    private readonly PlayOptions _play;

    public FrictionOptions(PadCommand command, FrictionProcessor player)
    {
        _player = player;
        _excite = command.Declare(
            new InputFileOption("--excite", "IN", "Slides as fast as the envelope of a sound file, - or mic."));
        command.Add(new ParameterOption(player.Sensitivity));
        command.Add(new ParameterOption(player.Gate));
        command.Add(new ParameterOption(player.Seed));
        _play = new PlayOptions(command, $"{UsualSeconds} s, or as long as --excite") { IsSustained = true };
    }

    public void Play(ParseResult line, Screen screen, string name)
    {
        string? excite = line.GetValue(_excite);
        bool shapesInput = (line.GetResult("--gate") ?? line.GetResult("--sensitivity")) is not null;
        UsageException.ThrowIf(
            excite is null && (_player.Excite.IsOn || shapesInput), "excite, gate and sensitivity need --excite IN");
        _player.Excite.Value = excite is null ? 0 : 1;
        _play.Play(line, screen, _player, name, excite, excite is null ? UsualSeconds : TailSeconds);
    }
}

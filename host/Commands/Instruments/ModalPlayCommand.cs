using System.CommandLine;
using PadRealtime.Design.Modal;
using PadRealtime.Host.Options;
using PadRealtime.Host.Streaming;
using PadRealtime.Host.Terminal;

namespace PadRealtime.Host.Commands.Instruments;

/// <summary><c>pad modal play</c>: a model's modes under their own excitation, a drawn one or an input's.</summary>
internal sealed class ModalPlayCommand : PadCommand
{
    private static readonly string[] TableExtensions = [".csv", ".tsv", ".txt"];

    private readonly ModalPlayer _player = new();
    private readonly Argument<string> _model = new("MODEL") { Description = "A file from `pad modal learn`." };
    private readonly InputFileOption _morph, _excite;
    private readonly PlayOptions _play;

    public ModalPlayCommand()
        : base(
            "play",
            "Plays a model's modes, with a new excitation, at a new pitch, or morphed to another model.",
            "pad modal play bell.json -o low.wav --transpose -7",
            "pad modal play clarinet.json --morph oboe.json --amount 0.5 --excite swell.csv",
            "pad modal play bell.json --excite mic")
    {
        Add(_model);
        _morph = Declare(new InputFileOption("--morph", "MODEL", "A second model, for --amount to morph to."));
        _excite = Declare(new InputFileOption(
            "--excite",
            "IN",
            "Replaces the learnt excitation: a .csv of seconds and force, or the envelope of a sound file, - or mic."));
        DeclareParameters(_player, _player.Excite, _player.Trigger);
        _play = new PlayOptions(this);
    }

    protected override void Run(ParseResult line, Screen screen)
    {
        (string name, string? morph) = (line.GetRequiredValue(_model), line.GetValue(_morph));
        UsageException.ThrowIf(_player.Morph.Value > 0 && morph is null, "--amount needs --morph");
        (_player.Model, _player.MorphTarget) = (Load(name), morph is null ? null : Load(morph));
        if (morph is not null && _player.Morph.Value == 0 && !_play.IsControlled(line))
        {
            screen.Warn("--morph is not heard while --amount is 0");
        }

        string? excite = line.GetValue(_excite);
        if (TableExtensions.Contains(Path.GetExtension(excite), StringComparer.OrdinalIgnoreCase))
        {
            _player.Curve = ModelFile.Load(excite!, "curve", ExcitationCsv.Read, ExcitationCsv.MostCharacters);
            excite = null;
        }

        _player.Excite.Value = excite is null ? 0 : 1;
        _play.Play(line, screen, _player, name, excite, _player.Seconds());
    }

    private static ModalModel Load(string path) => ModelFile.Load<ModalModel>(path, ModalModel.Kind);
}

using System.CommandLine;
using PadRealtime.Design.Events;
using PadRealtime.Host.Options;
using PadRealtime.Host.Streaming;
using PadRealtime.Host.Terminal;

namespace PadRealtime.Host.Commands.Instruments;

/// <summary><c>pad event play</c>: new instances of a learnt event, to a speaker, a pipe or a file.</summary>
internal sealed class EventPlayCommand : PadCommand
{
    private readonly EventPlayer _player = new();
    private readonly Argument<string> _model = new("MODEL") { Description = "A file from `pad event learn`." };
    private readonly InputFileOption _excite;
    private readonly PlayOptions _play;

    public EventPlayCommand()
        : base(
            "play",
            "Plays a new instance of an event, a series of them, or an input's taps.",
            "pad event play glass.json -o another.wav --seed 7",
            "pad event play step.json --count 12 -o steps/",
            "pad event play bark.json --count 0 --osc-listen 9001",
            "pad event play glass.json --excite mic")
    {
        Add(_model);
        _excite = Declare(new InputFileOption("--excite", "IN", "Makes a force of a sound file's envelope, - or mic."));
        DeclareParameters(_player, _player.Trigger, _player.Excite);
        _play = new PlayOptions(this);
    }

    protected override void Run(ParseResult line, Screen screen)
    {
        (string name, string? excite) = (line.GetRequiredValue(_model), line.GetValue(_excite));
        UsageException.ThrowIf(
            excite is null && (line.GetResult("--gate") ?? line.GetResult("--sensitivity")) is not null,
            "--gate and --sensitivity need --excite");
        UsageException.ThrowIf(
            excite is null && _player.Instances == 0 && !_play.IsControlled(line),
            "--count 0 plays nothing without --osc-listen, --automate or --excite");
        _player.Excite.Value = excite is null ? 0 : 1;
        _player.Model = ModelFile.Load<EventModel>(name, EventModel.Kind);
        if (!Variations.IsFolder(_play.Output(line)))
        {
            Play(null);
            return;
        }

        // Into a folder, each instance is a file of its own.
        double count = _player.Instances;
        UsageException.ThrowIf(
            excite is not null || _play.Listens(line) || count is not (>= 1 and <= Variations.Most),
            $"a folder takes a --count from 1 to {Variations.Most}, and neither --excite nor --osc-listen");
        _player["count"].Value = 1;
        Variations.Write(_play.Output(line), name, (int)count, _player["seed"], Play);

        void Play(string? file) =>
            _play.Play(line, screen, _player, name, excite, _player.MeasureSeconds(_player.Model), file);
    }
}

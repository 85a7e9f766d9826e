using System.CommandLine;
using PadRealtime.Design.Friction;
using PadRealtime.Design.Matching;
using PadRealtime.Engine;
using PadRealtime.Host.Commands.Spikes;
using PadRealtime.Host.Options;
using PadRealtime.Host.Recordings;
using PadRealtime.Host.Streaming;
using PadRealtime.Host.Terminal;
using PadRealtime.IO;
using PadRealtime.IO.Files;
using PadRealtime.IO.Running;

namespace PadRealtime.Host.Commands.Friction;

/// <summary><c>pad match</c>: the friction parameters that come nearest to a sound.</summary>
internal sealed class MatchCommand : PadCommand
{
    private readonly FrictionPlayer _player = new();
    private readonly Option<string> _vary = new("--vary")
    {
        HelpName = "NAME,...",
        Description = "The parameters to search: those of --set, from frequency to level.",
        Required = true,
    };

    private readonly Parameter _evaluations =
        new("evaluations", "Evaluations", "", 1, FrictionSearch.MostEvaluations, 60)
        {
            Description = "The number of sounds to try.",
            IsInteger = true,
        };

    private readonly Parameter _gesture = Parameter.Choice(
        "gesture",
        "Gesture",
        "What the sliding velocity follows; auto takes the sound's envelope unless that is nearly steady.",
        ["auto", "envelope", "steady"]);

    private readonly OutputOption _output, _sound;
    private readonly SettingsOption _from;
    private readonly SetOption _set;
    private readonly SpikeOptions _spikes;
    private readonly WeightOptions _weights;
    private readonly RecordingOptions _input;

    public MatchCommand()
        : base(
            "match",
            $"Finds the friction parameters that come nearest to a sound of up to {FrictionSearch.MostSeconds} s.",
            "pad match squeak.wav --vary frequency --evaluations 30 -o squeak.json",
            "pad match door.wav --vary frequency,force,noise,level --set decay=0.1 -o door.json --sound like.wav")
    {
        _output = Declare(OutputOption.Data("--output", "JSON", "Writes the parameters; - is standard output."));
        _output.Required = true;
        _sound = Declare(OutputOption.Wav("--sound", "Writes the nearest sound that was found."));
        Add(_vary);
        Array.ForEach([_evaluations, _gesture, _player.Seed], each => Add(new ParameterOption(each)));
        (_spikes, _weights) = (new SpikeOptions(this), new WeightOptions(this));
        _input = new RecordingOptions(this);
        _from = Declare(new SettingsOption("Starts from an earlier result."));
        _set = Declare(new SetOption(_player));
    }

    protected override void Run(ParseResult line, Screen screen)
    {
        _from.Read(line)?.ApplyTo(_player);
        _set.Apply(line);
        UsageException.ThrowIf(_player.Excite.IsOn, "--set excite does not apply here; see --gesture");
        Parameter[] varied = [.. line.GetRequiredValue(_vary).Split(',').Select(name => Find(name.Trim())).Distinct()];
        var search = new FrictionSearch(
            [.. varied.Select(parameter => parameter.Id)],
            (int)_evaluations.Value,
            IsSteady: _gesture.Text == "auto" ? null : _gesture.Text == "steady",
            _spikes.Count,
            _spikes.Bands,
            _weights.Read());

        FrictionMatch match = null!;
        using var outputs = new OutputSet(isCapture: false);
        outputs.WriteAfterwards(_output.Read(line), () => match.ToJson());
        using Recording recording = _input.Read(line, screen, _ => FrictionSearch.MostSeconds);
        using IAudioSink? wav = _sound.Read(line) is { } path
            ? AudioOutput.Floats(outputs.Open(path), recording.Format with { Channels = 1 })
            : null;

        using (var progress = new Progress("matching", recording, screen))
        {
            match = progress.Learn(() => search.Run(_player, recording, progress, progress.Token));
        }

        float[] nearest = _player.Render((int)recording.Frames, recording.Format.SampleRate);
        if (Array.TrueForAll(nearest, sample => sample == 0))
        {
            throw new PadException("every sound that was tried is silent; set force and velocity, or trigger, above 0");
        }

        outputs.FinishAfter(() =>
        {
            wav?.Write(nearest);
            wav?.Complete();
        });

        screen.Say(
            $"{recording.Name}: {Wording.Describe(recording)}, gesture {(match.IsSteady ? "steady" : "envelope")}");
        screen.Say($"  distance {match.Distance:0.####}, from {match.StartDistance:0.####} at the start");
        screen.Say($"  {string.Join(' ', varied.Select(knob => $"--set {knob.Id}={knob.Text}"))}");
    }

    private Parameter Find(string name) => _player.Physical.FirstOrDefault(knob => knob.Id == name)
        ?? throw new UsageException(
            $"--vary: '{name}' is not a choice; they are "
            + string.Join(", ", _player.Physical.Select(knob => knob.Id)));
}

using System.CommandLine;
using System.Text.Json.Nodes;
using PadRealtime.Design.Friction;
using PadRealtime.Design.Matching;
using PadRealtime.Design.Spikes;
using PadRealtime.Engine;
using PadRealtime.Host.Analysing;
using PadRealtime.Host.Options;
using PadRealtime.Host.Recordings;
using PadRealtime.Host.Spikes;
using PadRealtime.Host.Streaming;
using PadRealtime.Host.Terminal;
using PadRealtime.IO;
using PadRealtime.IO.Files;
using PadRealtime.Numerics;

namespace PadRealtime.Host.Commands;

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
        new("evaluations", "Evaluations", "", 1, BayesianSearch.MostEvaluations, 60)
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
            $"Finds the friction parameters that come nearest to a sound of up to {FrictionMatcher.MostSeconds} s.",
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
        Knob[] varied = [.. line.GetRequiredValue(_vary).Split(',').Select(name => Find(name.Trim())).Distinct()];
        SpikeDistance distance = _weights.Read();

        JsonObject result = [];
        using var outputs = new OutputSet(isCapture: false);
        outputs.WriteAfterwards(_output.Read(line), file => JsonText.Write(file, result));
        using Recording recording = _input.Read(line, screen, _ => FrictionMatcher.MostSeconds);
        using SoundWriter? wav = _sound.Read(line) is { } path
            ? SoundWriter.For(outputs.Open(path), recording.Format with { Channels = 1 }, SampleEncoding.Float32)
            : null;

        (List<Trial> trials, bool isSteady) = Search(recording, varied, distance, screen);
        double least = trials.Min(trial => trial.Value);
        float[] nearest = _player.Render((int)recording.Frames, recording.Format.SampleRate);
        if (Array.TrueForAll(nearest, sample => sample == 0))
        {
            throw new PadException("every sound that was tried is silent; set force and velocity, or trigger, above 0");
        }

        result = MatchJson.Describe(_player, varied, isSteady, trials);
        outputs.FinishAfter(() =>
        {
            wav?.Write(nearest);
            wav?.Complete();
        });

        screen.Say($"{recording.Name}: {recording.Description}, gesture {(isSteady ? "steady" : "envelope")}");
        screen.Say($"  distance {least:0.####}, from {trials[0].Value:0.####} at the start");
        screen.Say($"  {string.Join(' ', varied.Select(knob => $"--set {_player[knob].Id}={_player[knob].Text}"))}");
    }

    private static Knob Find(string name) => Array.IndexOf(Knobs.Ids, name) is >= 0 and int index
        ? (Knob)index
        : throw new UsageException($"--vary: '{name}' is not a choice; they are {string.Join(", ", Knobs.Ids)}");

    private (List<Trial> Trials, bool IsSteady) Search(
        Recording recording, Knob[] varied, SpikeDistance distance, Screen screen)
    {
        using var progress = new Progress("matching", recording, screen);
        (float[] sound, int rate) = (recording.Mono(), recording.Format.SampleRate);
        var reference = new Reference(sound, _spikes.Encoder(rate), _spikes.Count);
        if (reference.Code.Spikes.Length == 0)
        {
            throw new PadException($"{recording.Name}: it is silent, so there is nothing to match");
        }

        float[] gesture = TrackedGesture.Of(sound, rate);
        bool isSteady = _gesture.Text == "auto" ? TrackedGesture.IsSteady(gesture) : _gesture.Text == "steady";
        _player.Gesture = isSteady ? [1] : gesture;
        var matcher = new FrictionMatcher(_player, varied, reference, distance);
        var dice = new Dice((ulong)_player.Seed.Value);
        return (matcher.Search((int)_evaluations.Value, dice, progress.Work), isSteady);
    }
}

using System.CommandLine;
using PadRealtime.Design.Events;
using PadRealtime.Engine;
using PadRealtime.Host.Options;
using PadRealtime.Host.Recordings;
using PadRealtime.Host.Terminal;
using PadRealtime.IO.Files;

namespace PadRealtime.Host.Commands.Instruments;

/// <summary><c>pad event learn</c>: a latent force model from one recording.</summary>
internal sealed class EventLearnCommand : PadCommand
{
    private readonly OutputOption _output;
    private readonly ParameterOption _forces, _method;
    private readonly RecordingOptions _input;

    public EventLearnCommand()
        : base(
            "learn",
            $"Learns an impact, a bark or another event from up to {EventModel.MostSeconds} s of a recording.",
            "pad event learn glass.wav -o glass.json",
            "pad event learn mic -o clap.json --seconds 2 --forces 1")
    {
        _output = Declare(OutputOption.Model());
        _forces = Declare(new ParameterOption(new("forces", "Forces", "", 1, EventModel.MostForces, 2)
        {
            Description = "More of them follow more changes of colour.",
            IsInteger = true,
        }));
        _method = Declare(new ParameterOption(Parameter.Choice(
            "method", "Method", "The latent force model, or a baseline without its decay.", ["lfm", "nmf", "tnmf"])));
        _input = new RecordingOptions(this);
    }

    protected override void Run(ParseResult line, Screen screen)
    {
        using var file = OutputFile.Create(_output.Read(line)!);
        using Recording recording = _input.Read(line, screen, _ => EventModel.MostSeconds);
        using var progress = new Progress("learning", recording, screen);
        (int forces, var method) = ((int)_forces.Parameter.Value, (EventMethod)_method.Parameter.Value);
        EventModel model = progress.Learn(() => EventModel.Learn(recording, forces, method, progress, progress.Token));
        file.CommitText(model.ToJson());
        screen.Say(progress.Summary);
        screen.Say($"  {model}");
    }
}

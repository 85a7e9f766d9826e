using System.CommandLine;
using PadRealtime.Design.Modal;
using PadRealtime.Host.Options;
using PadRealtime.Host.Recordings;
using PadRealtime.Host.Terminal;
using PadRealtime.IO.Files;

namespace PadRealtime.Host.Commands.Instruments;

/// <summary><c>pad modal learn</c>: a note's or an impact's modes, and what excited them.</summary>
internal sealed class ModalLearnCommand : PadCommand
{
    private readonly OutputOption _output;
    private readonly ParameterOption _modes, _linearity;
    private readonly RecordingOptions _input;

    public ModalLearnCommand()
        : base(
            "learn",
            $"Learns the modes of a note or an impact of up to {ModalModel.MostSeconds} s, and their excitation.",
            "pad modal learn bell.wav -o bell.json",
            "pad modal learn clarinet.wav -o clarinet.json --modes 12")
    {
        _output = Declare(OutputOption.Model());
        _modes = Declare(new ParameterOption(new("modes", "Modes", "", 1, ModalModel.MostModes, 32)
        {
            Description = "The most modes to keep, strongest first.",
            IsInteger = true,
        }));
        _linearity = Declare(new ParameterOption(new("linearity", "Linearity", "", ModalModel.LeastLinearity, 1, 1)
        {
            Description = "The shape of a decay: 1 is exponential, and less is straighter.",
        }));
        _input = new RecordingOptions(this);
    }

    protected override void Run(ParseResult line, Screen screen)
    {
        using var file = OutputFile.Create(_output.Read(line)!);
        using Recording recording = _input.Read(line, screen, _ => ModalModel.MostSeconds);
        using var progress = new Progress("learning", recording, screen);
        (int most, float linearity) = ((int)_modes.Parameter.Value, (float)_linearity.Parameter.Value);
        ModalModel model = progress.Learn(() => ModalModel.Learn(recording, most, linearity, progress, progress.Token));
        file.CommitText(model.ToJson());

        Mode strongest = model.Modes.MaxBy(mode => mode.Level)!;
        screen.Say(progress.Summary);
        screen.Say($"  modes {model.Modes.Count}, from {model.Modes[0].Hertz:0.#} to {model.Modes[^1].Hertz:0.#} Hz; "
            + $"the strongest is at {strongest.Hertz:0.#} Hz, with damping {strongest.Damping:0.#} a second");
        if (model.Modes.Count < _modes.Given)
        {
            screen.Warn($"fewer modes stand out than the {_modes.Given} of --modes");
        }
    }
}

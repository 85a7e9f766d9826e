using System.CommandLine;
using PadRealtime.Design.Spikes;
using PadRealtime.Engine;
using PadRealtime.Host.Options;
using PadRealtime.Host.Recordings;
using PadRealtime.Host.Streaming;
using PadRealtime.Host.Terminal;
using PadRealtime.IO.Files;

namespace PadRealtime.Host.Commands.Spikes;

/// <summary><c>pad spikes encode</c>: a recording as a few gammatone atoms.</summary>
internal sealed class SpikesEncodeCommand : PadCommand
{
    private readonly OutputOption _output, _plot;
    private readonly SpikeOptions _spikes;
    private readonly RecordingOptions _input;

    public SpikesEncodeCommand()
        : base(
            "encode",
            $"Codes a sound of up to {SpikeCode.MostSeconds} s as gammatone spikes, by matching pursuit.",
            "pad spikes encode knock.wav --count 32 -o knock.json --plot knock.svg")
    {
        _output = Declare(OutputOption.Data("--output", "JSON", "Writes the code; - is standard output."));
        _plot = Declare(OutputOption.Data("--plot", "SVG", "Draws the waveform and the spikes."));
        _spikes = new SpikeOptions(this);
        _input = new RecordingOptions(this);
    }

    protected override void Run(ParseResult line, Screen screen)
    {
        UsageException.ThrowIf((_output.Read(line) ?? _plot.Read(line)) is null, "give -o, --plot or both");
        (SpikeCode code, float[] sound, string summary) = (null!, [], "");
        using var outputs = new OutputSet(isCapture: false);
        outputs.WriteAfterwards(_output.Read(line), () => code.ToJson());
        outputs.WriteAfterwards(_plot.Read(line), file => SpikePlot.Write(file, summary, sound, code));
        outputs.FinishAfter(() =>
        {
            using Recording recording = _input.Read(line, screen, _ => SpikeCode.MostSeconds);
            code = _spikes.Encode(recording, screen);
            sound = Array.ConvertAll(recording.Mono(), sample => Processor.IsSound(sample) ? sample : 0);
            summary = $"{recording.Name}: {Wording.Describe(recording)}, " + (code.Spikes.Length == 0
                ? "silent, so no spikes"
                : $"spikes {code.Spikes.Length}, signal-to-residual ratio {code.Snr(sound):0.0} dB");
        });
        screen.Say(summary);
    }
}

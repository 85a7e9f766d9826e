using System.CommandLine;
using PadRealtime.Analysis;
using PadRealtime.Host.Options;
using PadRealtime.Host.Recordings;
using PadRealtime.Host.Streaming;
using PadRealtime.Host.Terminal;
using PadRealtime.IO.Files;

namespace PadRealtime.Host.Commands.Analysing;

/// <summary><c>pad analyze</c>: a recording's modulation statistics, as JSON or a figure.</summary>
internal sealed class AnalyzeCommand : PadCommand
{
    private readonly OutputOption _json, _plot;
    private readonly ParameterOption _bands;
    private readonly RecordingOptions _input;

    public AnalyzeCommand()
        : base(
            "analyze",
            "Measures how each band of a recording is modulated, and which bands move together.",
            "pad analyze birds.wav -o birds.json --plot birds.svg",
            "pad analyze rain.wav --bands 1 -o -")
    {
        _json = Declare(OutputOption.Data("--output", "JSON", "Writes the statistics; - is standard output."));
        _bands = Declare(new ParameterOption(
            new("bands", "Bands", "", 1, Subbands.MostBands, ModulationAnalysis.DefaultBands)
            {
                Description = "The number of gammatone bands; 1 is broadband.",
                IsInteger = true,
            }));
        _plot = Declare(OutputOption.Data("--plot", "SVG", "Draws the statistics."));
        _input = new RecordingOptions(this);
    }

    protected override void Run(ParseResult line, Screen screen)
    {
        // The outputs open first, so that a faulty path is found before the work.
        ModulationAnalysis analysis = null!;
        Recording recording = null!;
        using var outputs = new OutputSet(isCapture: false);
        outputs.WriteAfterwards(_json.Read(line), () => AnalysisFile.Write(analysis, recording));
        outputs.WriteAfterwards(
            _plot.Read(line),
            stream => new AnalysisPlot(analysis, recording.Name, Wording.Describe(recording)).Write(stream));

        using (recording = _input.Read(line, screen))
        using (var progress = new Progress("analysing", recording, screen))
        {
            var sound = new Subbands(recording, (int)_bands.Parameter.Value);
            analysis = progress.Analyse(() => ModulationAnalysis.Of(sound, progress, progress.Token));
            screen.Say(progress.Summary);
        }

        string together = analysis.Bands.Count == 1 ? "" : $"; dimensionality {analysis.Dimensionality}";
        screen.Say($"  modulation depth {Wording.Range(analysis.Bands.Select(band => band.Depth), "0.00")}; "
            + $"time-scale {Wording.Range(analysis.Bands.Select(band => band.TimescaleMs), "0.#")} ms{together}");
        outputs.Finish();
    }
}

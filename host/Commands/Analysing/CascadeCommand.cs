using System.CommandLine;
using PadRealtime.Analysis;
using PadRealtime.Chains;
using PadRealtime.Engine;
using PadRealtime.Envelopes;
using PadRealtime.Host.Options;
using PadRealtime.Host.Recordings;
using PadRealtime.Host.Streaming;
using PadRealtime.Host.Terminal;
using PadRealtime.IO.Files;

namespace PadRealtime.Host.Commands.Analysing;

/// <summary><c>pad cascade</c>: a recording's envelope as a product of ever slower modulators.</summary>
internal sealed class CascadeCommand : PadCommand
{
    private const double Auto = 0;

    /// <summary>The sound is held twice, and this keeps the whole process under 1 GB.</summary>
    private const double MostSamples = 30e6;

    private readonly Parameter _levels = new("levels", "Levels", "", 1, Cascader.MostLevels, Auto)
    {
        Description = "The number of modulators; auto prunes those that the sound does not need.",
        Keywords = [("auto", Auto)],
        IsInteger = true,
    };

    private readonly Parameter _shortest =
        new("shortest", "Shortest time-scale", "ms", 0.5, 10_000, new Cascader().ShortestTimescaleMs)
        {
            Description = "The shortest time-scale that a modulator may have.",
        };

    private readonly Parameter _rate = new EnvelopeTracker().Rate;
    private readonly OutputOption _csv, _carrier, _plot;
    private readonly GapsOption _gaps;
    private readonly RecordingOptions _input;

    public CascadeCommand()
        : base(
            "cascade",
            "Splits a recording's envelope into modulators, each slower than the last.",
            "pad cascade speech.wav -o speech.csv --plot speech.svg",
            "pad cascade birds.wav --levels 3 --shortest 1 -o -")
    {
        _csv = Declare(OutputOption.Data(
            "--output", "CSV", "Writes time,modulator_1 (the fastest),...,envelope; - is standard output."));
        Array.ForEach([_levels, _shortest, _rate], each => Add(new ParameterOption(each)));
        _gaps = Declare(new GapsOption());
        _carrier = Declare(OutputOption.Wav("--carrier", "Writes the sound divided by its envelope."));
        _plot = Declare(OutputOption.Data("--plot", "SVG", "Draws the waveform, the envelope and each modulator."));
        _input = new RecordingOptions(this);
    }

    protected override void Run(ParseResult line, Screen screen)
    {
        IReadOnlyList<Gap> gaps = _gaps.Read(line);
        var cascader = new Cascader
        {
            Levels = _levels.Value == Auto ? null : (int)_levels.Value,
            ShortestTimescaleMs = _shortest.Value,
        };
        using var files = new OutputSet(isCapture: false);
        var outputs = new CascadeOutputs(files, _csv.Read(line), _carrier.Read(line), _plot.Read(line));
        using Recording recording = _input.Read(line, screen, MostSeconds, new GapMarker(gaps));
        GapsOption.WarnOfUnreached(gaps, recording.Seconds, screen);

        Cascade cascade;
        using (var progress = new Progress("demodulating", recording, screen))
        {
            cascade = progress.Analyse(
                () => cascader.Demodulate(recording.Whole(), recording.Format, progress, progress.Token));
            screen.Say(progress.Summary);
        }

        outputs.Write(cascade, recording, _rate.Value);
        foreach ((int level, EnvelopeEstimate modulator) in cascade.Modulators.Index())
        {
            screen.Say($"  modulator_{level + 1}: {CascadeOutputs.Describe(modulator)}");
        }

        if (cascade.Modulators.Count == 0)
        {
            screen.Say("  no modulators: the sound is steady or silent");
        }

        double MostSeconds(StreamFormat format) => Math.Min(
            cascader.LongestSeconds(format.SampleRate), Math.Floor(MostSamples / format.SampleRate / format.Channels));
    }
}

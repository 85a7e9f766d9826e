using System.CommandLine;
using PadRealtime.Analysis;
using PadRealtime.Chains;
using PadRealtime.Engine;
using PadRealtime.Envelopes;
using PadRealtime.Host.Commands.Tracking;
using PadRealtime.Host.Options;
using PadRealtime.Host.Recordings;
using PadRealtime.Host.Streaming;
using PadRealtime.Host.Terminal;
using PadRealtime.IO;
using PadRealtime.IO.Files;

namespace PadRealtime.Host.Commands.Analysing;

/// <summary><c>pad demodulate</c>: what <c>track</c> gives, learnt from a whole recording.</summary>
internal sealed class DemodulateCommand : PadCommand
{
    private const double Auto = 0;

    private readonly Parameter _method =
        Parameter.Choice("method", "Method", "A probabilistic method, or one of three baselines.", Methods.Names);

    private readonly Parameter _timescale = new("timescale", "Time-scale", "ms", 0.1, 100_000, Auto)
    {
        Description = "How slowly the envelope moves; auto learns it for each band.",
        Keywords = [("auto", Auto)],
    };

    private readonly Parameter _bands, _rate, _noiseRms;
    private readonly OutputOption _csv, _carrier, _plot, _spectra, _save;
    private readonly ParametersOption _saved;
    private readonly GapsOption _gaps;
    private readonly RecordingOptions _input;

    public DemodulateCommand()
        : base(
            "demodulate",
            "Finds the envelope of a whole recording, with its 95% interval, and learns its parameters.",
            "pad demodulate voice.wav -o voice.csv --plot voice.svg",
            "pad demodulate bird.wav --bands 16 --save-parameters bird.json",
            "pad demodulate note.wav --method sppad -o note.csv --spectra spectra.csv")
    {
        var tracker = new EnvelopeTracker();
        (_bands, _rate, _noiseRms) = (tracker.Bands, tracker.Rate, tracker.NoiseRms);
        _csv = Declare(OutputOption.Envelopes());
        Array.ForEach([_method, _timescale, _bands, _rate, _noiseRms], each => Add(new ParameterOption(each)));
        _gaps = Declare(new GapsOption());
        _carrier = Declare(OutputOption.Carriers());
        _plot = Declare(OutputOption.EnvelopePlot());
        _spectra = Declare(OutputOption.Data("--spectra", "CSV", "Writes sppad's carrier and modulator spectra."));
        _save = Declare(OutputOption.Data("--save-parameters", "JSON", "Writes what was learnt, for --parameters."));
        _saved = Declare(new ParametersOption());
        _input = new RecordingOptions(this);
    }

    private DemodulationMethod Method => Methods.Named(_method.Text);

    protected override void Run(ParseResult line, Screen screen)
    {
        IReadOnlyList<Gap> gaps = _gaps.Read(line);
        SavedParameters? saved = ReadSaved(line, screen);
        using var files = new OutputSet(isCapture: false);
        var outputs = new DemodulationOutputs(
            files, _csv.Read(line), _carrier.Read(line), _plot.Read(line), _spectra.Read(line), _save.Read(line));
        using Recording recording = _input.Read(line, screen, processor: new GapMarker(gaps));
        GapsOption.WarnOfUnreached(gaps, recording.Seconds, screen);

        using var progress = new Progress("demodulating", recording, screen, !OutputRules.WritesToTerminal(line));
        var sound = new Subbands(recording, (int)_bands.Value);
        if (sound.PresentFrames < Demodulator.FewestFrames)
        {
            throw new PadException($"{recording.Name}: demodulation needs at least {Demodulator.FewestFrames} samples "
                + $"outside any gaps, and there are {sound.PresentFrames}");
        }

        if (!sound.Varies && _save.Read(line) is not null)
        {
            throw new PadException($"{recording.Name}: it is silent or constant, so there are no parameters to save");
        }

        var job = new DemodulationJob(recording, sound, _method.Text, Settings(sound, saved, screen), _rate.Value);
        outputs.Write(job, progress);
        screen.Say(progress.Summary);
        screen.Say($"  {job.Summary}");
        if (outputs.IsEmpty)
        {
            screen.Say("Add -o FILE.csv (or -o -) for the envelope itself, or --plot FILE.svg to see it.");
        }
    }

    /// <summary>Reads any saved parameters, which may choose the method, and checks the options against it.</summary>
    private SavedParameters? ReadSaved(ParseResult line, Screen screen)
    {
        SavedParameters? saved = _saved.Read(line, _bands, _noiseRms);
        ParametersOption.Offer(line, _method, saved?.Method ?? _method.Text);
        UsageException.ThrowIf(
            _spectra.Read(line) is not null && Method != DemodulationMethod.SpPad, "--spectra needs --method sppad");
        if (Method == DemodulationMethod.Hilbert)
        {
            UsageException.ThrowIf(_save.Read(line) is not null, "--save-parameters: hilbert learns nothing");
            if (_timescale.Value != Auto || saved is not null)
            {
                screen.Warn("hilbert has no time-scale, so none is used");
            }

            return null;
        }

        // Asking for auto is asking to learn afresh.
        if (saved is not null && _timescale.Value == Auto)
        {
            if (ParametersOption.IsGiven(line, _timescale))
            {
                return null;
            }

            _saved.RefuseOtherKernel(line, saved, _method.Text);
        }

        return saved;
    }

    private Demodulator[] Settings(Subbands sound, SavedParameters? saved, Screen screen)
    {
        double? timescale = _timescale.Value == Auto ? null : _timescale.Value;
        var common = new Demodulator { Method = Method, TimescaleMs = timescale, NoiseRms = _noiseRms.Value };
        if (saved is null)
        {
            return [.. Enumerable.Repeat(common, sound.Count)];
        }

        if (saved.Method == _method.Text
            && (saved.SampleRate, saved.Bands.Length) == (sound.Format.SampleRate, sound.Count))
        {
            return [.. saved.Bands.Select(band => common with { Parameters = band.Parameters })];
        }

        screen.Warn("--parameters are for another method, rate or number of bands; only their time-scales are used");
        return [.. sound.Centres.DefaultIfEmpty()
            .Select(centre => common with { TimescaleMs = timescale ?? saved.TimescaleAt(centre) })];
    }
}

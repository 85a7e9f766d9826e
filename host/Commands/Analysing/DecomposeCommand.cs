using System.CommandLine;
using PadRealtime.Analysis;
using PadRealtime.Engine;
using PadRealtime.Host.Arrays;
using PadRealtime.Host.Commands.Tracking;
using PadRealtime.Host.Options;
using PadRealtime.Host.Recordings;
using PadRealtime.Host.Terminal;
using PadRealtime.IO.Files;

namespace PadRealtime.Host.Commands.Analysing;

/// <summary><c>pad decompose</c>: envelopes and carriers, whose products add up to the input.</summary>
internal sealed class DecomposeCommand : PadCommand
{
    private const double Auto = 0;

    private readonly Parameter _bands = new("bands", "Bands", "", 1, 128, new Decomposer().Bands)
    {
        Description = "The number of bands, evenly spaced on the ERB scale.",
        IsInteger = true,
    };

    private readonly Parameter _method = Parameter.Choice(
        "method", "Method", "How each envelope is found.", ["gppad1", .. Methods.Names.Except(["gppad1"])]);

    private readonly Parameter _timescale = new("timescale", "Time-scale", "ms", 0.1, 100_000, Auto)
    {
        Description = "How slowly the envelopes move; auto learns it for each band.",
        Keywords = [("auto", Auto)],
    };

    private readonly OutputOption _output;
    private readonly RangeOption _range;
    private readonly RecordingOptions _input;

    public DecomposeCommand()
        : base(
            "decompose",
            "Takes a recording apart into envelopes and carriers, whose products add up to it.",
            "pad decompose voice.wav -o voice.npz",
            "pad decompose voice.wav -o voice.mat --bands 8 --range 100-6000 --timescale 20")
    {
        _output = Declare(OutputOption.Data("--output", "NPZ", "Writes the arrays, for NumPy or as .mat for MATLAB."));
        _output.Required = true;
        Array.ForEach([_bands, _method, _timescale], each => Add(new ParameterOption(each)));
        _range = Declare(new RangeOption("The Hz that the bands cover; what is left on each side is one band more."));
        _input = new RecordingOptions(this);
    }

    protected override void Run(ParseResult line, Screen screen)
    {
        string path = _output.Read(line)!;
        using var file = OutputFile.Create(path);
        using Recording recording = _input.Read(line, screen, format => Math.Floor(
            10.0 * Settings(line, format).MostFramesAt(format.SampleRate) / format.Channels / format.SampleRate) / 10);
        (int rate, int channels) = recording.Format;
        using var progress = new Progress("decomposing", recording, screen, !OutputRules.WritesToTerminal(line));
        float[] whole = recording.Whole();
        Decomposition[] parts = [.. Enumerable.Range(0, channels).Select(channel => progress.Analyse(
            () => Settings(line, recording.Format).Decompose(
                [.. whole.Where((_, i) => i % channels == channel)], rate, progress, progress.Token)))];

        int[] shape = [.. channels > 1 ? [channels] : (int[])[], parts[0].Centres.Count, (int)recording.Frames];
        ArrayFiles.Write(path, file.Stream,
        [
            new NamedArray("envelopes", shape, [.. parts.SelectMany(part => part.Envelopes)]),
            new NamedArray("carriers", shape, [.. parts.SelectMany(part => part.Carriers)]),
            NamedArray.Vector("centres_hz", parts[0].Centres.ToArray()),
            NamedArray.Vector("edges_hz", parts[0].Edges.ToArray()),
            NamedArray.Number("sample_rate", rate),
        ]);
        file.Commit();
        screen.Say($"{progress.Summary}; envelopes and carriers of {string.Join(" by ", shape)}");
    }

    private Decomposer Settings(ParseResult line, StreamFormat format) => new()
    {
        Bands = (int)_bands.Value,
        Range = _range.Read(line, most: format.SampleRate / 2.0),
        Demodulator = new()
        {
            Method = Methods.Named(_method.Text),
            TimescaleMs = _timescale.Value == Auto ? null : _timescale.Value,
        },
    };
}

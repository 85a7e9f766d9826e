using PadRealtime.Analysis;
using PadRealtime.Engine;
using PadRealtime.Host.Commands.Tracking;
using PadRealtime.Host.Streaming;
using PadRealtime.Host.Terminal;
using PadRealtime.IO;
using PadRealtime.IO.Files;
using PadRealtime.IO.Running;

namespace PadRealtime.Host.Commands.Analysing;

/// <summary>The files of <c>cascade</c>. They open before the work, and replace the old ones together.</summary>
internal sealed class CascadeOutputs
{
    private const int PlotRowsPerSecond = 1000;

    private readonly OutputSet _files;
    private readonly OutputFile? _csv, _carrier;

    // Write sets these before the plot can be drawn.
    private Cascade _cascade = null!;
    private Recording _recording = null!;

    /// <summary>A null path adds nothing.</summary>
    public CascadeOutputs(OutputSet files, string? csv, string? carrier, string? plot)
    {
        (_files, _csv, _carrier) = (files, files.Own(csv), files.Own(carrier));
        files.WriteAfterwards(plot, DrawPlot);
    }

    /// <summary>Such as "time-scale 12.5 ms, depth 0.80".</summary>
    public static string Describe(EnvelopeEstimate modulator) =>
        $"time-scale {modulator.Parameters!.TimescaleMs:0.#} ms, depth {modulator.ModulationDepth:0.00}";

    public void Write(Cascade cascade, Recording recording, double rowsPerSecond)
    {
        (_cascade, _recording) = (cascade, recording);
        using IAudioSink? wav =
            _carrier is null ? null : AudioOutput.Floats(_carrier, recording.Format);
        _files.FinishAfter(() =>
        {
            WriteCsv(rowsPerSecond);
            WriteCarrier(wav);
        });
    }

    private IEnumerable<double> Times(double rowsPerSecond) =>
        Enumerable.Range(0, int.MaxValue).Select(row => row / rowsPerSecond).TakeWhile(t => t < _recording.Seconds);

    private void WriteCsv(double rowsPerSecond)
    {
        if (_csv is null)
        {
            return;
        }

        EnvelopeEstimate[] columns = [.. _cascade.Modulators, _cascade.Envelope];
        var csv = new CsvWriter(
            _csv.Stream, [.. _cascade.Modulators.Select((_, level) => $"modulator_{level + 1}"), "envelope"]);
        foreach (double time in Times(rowsPerSecond))
        {
            csv.BeginRow(time);
            Array.ForEach(columns, column => csv.Add(column.At(time).Envelope));
            csv.EndRow();
        }

        csv.Flush();
        _csv.Commit();
    }

    private void WriteCarrier(IAudioSink? wav)
    {
        if (wav is null)
        {
            return;
        }

        float[] carriers = _recording.Whole();
        for (int i = 0; i < carriers.Length; i++)
        {
            float carrier = carriers[i] / _cascade.Envelope.AtFrame(i / _recording.Format.Channels).Envelope;
            carriers[i] = Processor.IsSound(carriers[i]) && float.IsFinite(carrier) ? carrier : 0;
        }

        wav.Write(carriers);
        wav.Complete();
    }

    private void DrawPlot(Stream stream)
    {
        PlotRecorder sound = Record(_cascade.Envelope);
        _recording.CopyTo(sound.Write);
        new EnvelopePlot(sound, _recording.Name, $"{Wording.Describe(_recording)}; cascade", _recording.Seconds)
        {
            HasInterval = false,
            Modulators = [.. _cascade.Modulators.Select(modulator => (Describe(modulator), Record(modulator)))],
        }.Write(stream);
    }

    private PlotRecorder Record(EnvelopeEstimate estimate)
    {
        var recorder = new PlotRecorder(_recording.Format, [], PlotRowsPerSecond);
        foreach (double time in Times(PlotRowsPerSecond))
        {
            recorder.Observe([estimate.At(time)]);
        }

        return recorder;
    }
}

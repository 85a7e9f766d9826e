using PadRealtime.Analysis;
using PadRealtime.Host.Plots;
using PadRealtime.Host.Recordings;
using PadRealtime.Host.Streaming;
using PadRealtime.Host.Tracking;
using PadRealtime.IO;
using PadRealtime.IO.Files;

namespace PadRealtime.Host.Analysing;

/// <summary>The files of <c>cascade</c>. They open before the work, and replace the old ones together.</summary>
internal sealed class CascadeOutputs : IDisposable
{
    private const int PlotRowsPerSecond = 1000, PieceFrames = 4096;

    private readonly OutputSet _files = new(isCapture: false);
    private readonly OutputFile? _csv, _carrier;

    // Write sets these before the plot can be drawn.
    private Cascade _cascade = null!;
    private Recording _recording = null!;

    /// <summary>A null path adds nothing.</summary>
    public CascadeOutputs(string? csv, string? carrier, string? plot)
    {
        try
        {
            _csv = csv is null ? null : _files.Open(csv);
            _carrier = carrier is null ? null : _files.Open(carrier);
            _files.WriteAfterwards(plot, DrawPlot);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>Such as "time-scale 12.5 ms, depth 0.80".</summary>
    public static string Describe(EnvelopeEstimate modulator) =>
        $"time-scale {modulator.Parameters!.TimescaleMs:0.#} ms, depth {modulator.ModulationDepth:0.00}";

    public void Write(Cascade cascade, Recording recording, double rowsPerSecond)
    {
        (_cascade, _recording) = (cascade, recording);
        using WavWriter? wav =
            _carrier is null ? null : WavWriter.Create(_carrier, recording.Format, SampleEncoding.Float32);
        _files.FinishAfter(() =>
        {
            WriteCsv(rowsPerSecond);
            WriteCarrier(wav);
        });
    }

    public void Dispose()
    {
        _csv?.Dispose();
        _carrier?.Dispose();
        _files.Dispose();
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

    private void WriteCarrier(WavWriter? wav)
    {
        if (wav is null)
        {
            return;
        }

        int channels = _recording.Format.Channels;
        float[] buffer = new float[PieceFrames * channels];
        for (int first = 0; first < _recording.Frames; first += PieceFrames)
        {
            Span<float> piece = buffer.AsSpan(0, (int)Math.Min(PieceFrames, _recording.Frames - first) * channels);
            _recording.Read(first, piece);
            for (int i = 0; i < piece.Length; i++)
            {
                float carrier = piece[i] / _cascade.Envelope.AtFrame(first + (i / channels)).Envelope;
                piece[i] = float.IsFinite(carrier) ? carrier : 0;
            }

            wav.Write(piece);
        }

        wav.Complete();
    }

    private void DrawPlot(Stream stream)
    {
        PlotRecorder sound = Record(_cascade.Envelope);
        _recording.CopyTo(sound.Write);
        new EnvelopePlot(sound, _recording.Name, $"{_recording.Description}; cascade", _recording.Seconds)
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

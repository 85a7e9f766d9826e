using PadRealtime.Engine;
using PadRealtime.Envelopes;
using PadRealtime.Host.Commands.Tracking;
using PadRealtime.Host.Recordings;
using PadRealtime.Host.Streaming;
using PadRealtime.Host.Terminal;
using PadRealtime.IO;
using PadRealtime.IO.Files;
using PadRealtime.IO.Running;

namespace PadRealtime.Host.Commands.Analysing;

/// <summary>The files of <c>demodulate</c>. They open before the work, and replace the old ones together.</summary>
internal sealed class DemodulationOutputs
{
    private readonly OutputSet _files;
    private readonly OutputFile? _csv, _carriers;
    private readonly bool _hasPlot;

    // Write sets these before any report can be written.
    private DemodulationJob _job = null!;
    private PlotRecorder? _recorder;

    /// <summary>A null path adds nothing.</summary>
    public DemodulationOutputs(
        OutputSet files, string? csv, string? carriers, string? plot, string? spectra, string? parameters)
    {
        (_hasPlot, IsEmpty) = (plot is not null, (csv ?? carriers ?? plot ?? spectra ?? parameters) is null);
        (_files, _csv, _carriers) = (files, files.Own(csv), files.Own(carriers));
        files.WriteAfterwards(plot, DrawPlot);
        files.WriteAfterwards(spectra, stream => SpectraFile.Write(stream, _job.Chunks, _job.Sound.Centres));
        files.WriteAfterwards(parameters, () => _job.Learnt.ToJson());
    }

    public bool IsEmpty { get; }

    /// <summary>Does the job, and writes every file.</summary>
    public void Write(DemodulationJob job, Progress progress)
    {
        _job = job;
        StreamFormat format = job.Sound.Format;
        EnvelopeCsv? csv = _csv is null ? null : new(_csv.Stream, job.Sound.Centres);
        using IAudioSink? wav = _carriers is null ? null : AudioOutput.Floats(
            _carriers, format with { Channels = format.Channels * job.Sound.Count });
        if (_hasPlot)
        {
            _recorder = new PlotRecorder(format, job.Sound.Centres, job.RowsPerSecond);
            job.Recording.CopyTo(_recorder.Write);
        }

        _files.FinishAfter(() =>
        {
            job.Chunks.Run(TakeRow, wav is null ? null : wav.Write, progress, progress.Token);
            csv?.Flush();
            _csv?.Commit();
            wav?.Complete();
        });

        void TakeRow(ReadOnlySpan<EnvelopePoint> row)
        {
            csv?.Write(row);
            _recorder?.Observe(row);
        }
    }

    private void DrawPlot(Stream stream) => new EnvelopePlot(
        _recorder!, _job.Recording.Name, $"{Wording.Describe(_job.Recording)}; {_job.Summary}", _job.Recording.Seconds)
    {
        HasInterval = _job.Settings[0].HasInterval,
    }.Write(stream);
}

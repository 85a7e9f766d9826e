using System.Net;
using PadRealtime.Denoising;
using PadRealtime.Engine;
using PadRealtime.Host.Streaming;
using PadRealtime.Host.Terminal;
using PadRealtime.Host.Tracking;
using PadRealtime.IO.Chains;
using PadRealtime.IO.Files;
using PadRealtime.IO.Osc;
using PadRealtime.IO.Running;

namespace PadRealtime.Host.Denoising;

/// <summary>Sends a denoiser's voice activity to a table and over OSC.</summary>
internal sealed class ActivityOutputs : ITap
{
    private readonly Denoiser _denoiser;
    private readonly string _probability, _speech;
    private readonly IPEndPoint? _target;
    private readonly OscSender? _osc;
    private readonly OutputFile? _file;
    private readonly CsvWriter? _csv;

    /// <summary>The denoiser must have been told to keep its activity before it was prepared.</summary>
    public ActivityOutputs(
        Denoiser denoiser, IReadOnlyList<Processor> stages, OutputSet files, string? table, IPEndPoint? target)
    {
        string address = StageAddress.Of(denoiser, stages);
        (_denoiser, _target, _probability, _speech) = (denoiser, target, $"{address}/activity", $"{address}/speech");
        _file = files.Own(table);
        _csv = _file is null ? null : new CsvWriter(_file.Stream, ["activity", "speech"]);
        _osc = target is null ? null : new OscSender(target);
    }

    public void Drain()
    {
        while (_denoiser.TryReadActivity(out VoiceActivity frame))
        {
            // To a thousandth, which keeps exponents out of the table.
            (float probability, float speech) = (MathF.Round(frame.Probability, 3), frame.IsSpeech ? 1 : 0);
            _osc?.Send(_probability, [probability]);
            _osc?.Send(_speech, [speech]);
            _csv?.BeginRow(frame.Time);
            _csv?.Add(probability);
            _csv?.Add(speech);
            _csv?.EndRow();
        }

        _csv?.Flush();
    }

    public void Complete() => _file?.Commit();

    public void WarnOfLosses(Screen screen)
    {
        screen.WarnOf(_denoiser.DroppedActivity, "row", "of voice activity lost: the output did not keep up");
        screen.WarnOf(_osc?.Failures ?? 0, "OSC message", $"undelivered: is anything listening on {_target}?");
    }

    public void Dispose() => _osc?.Dispose();
}

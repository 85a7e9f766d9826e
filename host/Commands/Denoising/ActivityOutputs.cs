using System.Net;
using PadRealtime.Chains;
using PadRealtime.Denoising;
using PadRealtime.Host.Commands.Tracking;
using PadRealtime.Host.Streaming;
using PadRealtime.Host.Terminal;
using PadRealtime.IO.Files;
using PadRealtime.IO.Osc;
using PadRealtime.IO.Running;

namespace PadRealtime.Host.Commands.Denoising;

/// <summary>Sends a denoiser's voice activity to a table and over OSC.</summary>
internal sealed class ActivityOutputs : ITap, IStageReport
{
    private readonly Denoiser _denoiser;
    private readonly string _probability, _speech;
    private readonly IPEndPoint? _target;
    private readonly OscSender? _osc;
    private readonly OutputFile? _file;
    private readonly CsvWriter? _csv;

    private ActivityOutputs(Session session, Denoiser denoiser, string? table, IPEndPoint? target)
    {
        string address = StageAddress.Of(denoiser, session.Stages);
        (_denoiser, _target, _probability, _speech) = (denoiser, target, $"{address}/activity", $"{address}/speech");
        _file = session.Outputs.Own(table);
        _csv = _file is null ? null : new CsvWriter(_file.Stream, ["activity", "speech"]);
        _osc = target is null ? null : new OscSender(target);
    }

    /// <summary>Does nothing unless the denoiser was told to keep its activity before it was prepared.</summary>
    public static void Attach(Session session, Denoiser denoiser, string? table, IPEndPoint? target)
    {
        if (denoiser.KeepActivity)
        {
            var outputs = new ActivityOutputs(session, denoiser, table, target);
            session.Runner.Taps.Add(outputs);
            session.Reports.Add(outputs);
        }
    }

    public bool IsUrgent => true;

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

using System.Net;
using PadRealtime.Chains;
using PadRealtime.Envelopes;
using PadRealtime.Host.Streaming;
using PadRealtime.Host.Terminal;
using PadRealtime.IO.Files;
using PadRealtime.IO.Osc;
using PadRealtime.IO.Running;

namespace PadRealtime.Host.Commands.Tracking;

/// <summary>Sends a tracker's onsets to a table and over OSC.</summary>
internal sealed class OnsetOutputs : ITap, IStageReport
{
    private readonly EnvelopeTracker _tracker;
    private readonly string _address;
    private readonly OscSender? _osc;
    private readonly OutputFile? _file;
    private readonly CsvWriter? _csv;
    private long _count;

    private OnsetOutputs(Session session, EnvelopeTracker tracker, string? table, IPEndPoint? target)
    {
        (_tracker, _address) = (tracker, $"{StageAddress.Of(tracker, session.Stages)}/onset");
        _file = session.Outputs.Own(table);
        _csv = _file is null ? null : new CsvWriter(_file.Stream, ["level"]);
        _osc = target is null ? null : new OscSender(target);
    }

    /// <summary>Does nothing unless the tracker was told to keep its onsets before it was prepared.</summary>
    public static void Attach(Session session, EnvelopeTracker tracker, string? table, IPEndPoint? target)
    {
        if (tracker.KeepOnsets)
        {
            var outputs = new OnsetOutputs(session, tracker, table, target);
            session.Runner.Taps.Add(outputs);
            session.Reports.Add(outputs);
        }
    }

    public void Drain()
    {
        for (; _tracker.TryReadOnset(out Onset onset); _count++)
        {
            _osc?.Send(_address, [onset.Level]);
            _csv?.BeginRow(onset.Time);
            _csv?.Add(onset.Level);
            _csv?.EndRow();
        }

        _csv?.Flush();
    }

    public void Complete() => _file?.Commit();

    public void Summarise(Screen screen, string lead) => screen.Say($"{lead}onsets {_count}");

    public void WarnOfLosses(Screen screen) =>
        screen.WarnOf(_tracker.DroppedOnsets, "onset", "lost: the output did not keep up");

    public void Dispose() => _osc?.Dispose();
}

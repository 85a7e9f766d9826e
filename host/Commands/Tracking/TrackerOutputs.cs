using System.Net;
using PadRealtime.Chains;
using PadRealtime.Engine;
using PadRealtime.Envelopes;
using PadRealtime.Host.Options;
using PadRealtime.Host.Streaming;
using PadRealtime.Host.Terminal;
using PadRealtime.IO.Midi;
using PadRealtime.IO.Running;

namespace PadRealtime.Host.Commands.Tracking;

/// <summary>Where one prepared tracker's results go. A null destination adds nothing.</summary>
internal sealed class TrackerOutputs : IStageReport
{
    private readonly IReadOnlyList<Processor> _stages;
    private readonly List<ITap> _taps;
    private readonly OutputSet _files;
    private Func<long> _unwrittenRows = () => 0;
    private OscRows? _osc;
    private EnvelopeMeter? _meter;

    public TrackerOutputs(Session session, EnvelopeTracker tracker)
    {
        (Tracker, _stages, _taps, _files) = (tracker, session.Stages, session.Runner.Taps, session.Outputs);
        session.Reports.Add(this);
        _taps.Add(Feed = new RowFeed(tracker));
        Monitor = Observe(new EnvelopeMonitor(tracker));
    }

    public EnvelopeTracker Tracker { get; }

    public EnvelopeMonitor Monitor { get; }

    private RowFeed Feed { get; }

    private EnvelopeMeter Meter => _meter ??= new EnvelopeMeter(Monitor);

    public T Observe<T>(T observer)
        where T : IRowObserver
    {
        Feed.Add(observer);
        return observer;
    }

    public void WriteCsv(string? path, DecibelRange? range = null)
    {
        if (path is not null)
        {
            var csv = new CsvTap(Feed, _files.Open(path), range);
            _taps.Add(csv);
            _unwrittenRows = () => csv.DroppedRows;
        }
    }

    /// <summary>The tracker must have been told to keep its carriers before the session began.</summary>
    public void WriteCarriers(string? path)
    {
        if (path is not null)
        {
            _taps.Add(new CarrierTap(Tracker, _files.Open(path)));
        }
    }

    public void SendOsc(IPEndPoint? target, string? address = null, DecibelRange? range = null)
    {
        if (target is not null)
        {
            _osc = Observe(new OscRows(target, Tracker, StageAddress.Of(Tracker, _stages), address, range));
        }
    }

    /// <summary>The tracker must have been told to keep its onsets before the session began.</summary>
    public void WriteOnsets(string? path, DecibelRange? range)
    {
        if (_files.Own(path) is { } file)
        {
            _taps.Add(Observe(new OnsetTable(Feed, file, range)));
        }
    }

    public void SendMidi(string name, MidiMapper mapper)
    {
        bool isPort = !OutputOption.IsMidiFile(name);
        MidiOutput output = isPort ? MidiOutput.ToPort(name) : MidiOutput.ToFile(_files.Open(name));
        _taps.Add(Observe(new MidiTap(Feed, mapper, output, isPort)));
    }

    public IEnumerable<Line> Draw(int width) => Meter.Draw(width);

    public string Describe() => Meter.Describe();

    public void Summarise(Screen screen, string lead) => screen.Say($"{lead}{Monitor.Summary()}");

    public void WarnOfLosses(Screen screen)
    {
        screen.WarnOf(Tracker.DroppedRows + _unwrittenRows(), "row", "lost: the output did not keep up");
        screen.WarnOf(Tracker.DroppedCarrierFrames, "frame", "of carriers lost: the output did not keep up");
        screen.WarnOf(Tracker.DroppedOnsets, "onset", "lost: the output did not keep up");
        screen.WarnOf(_osc?.Failures ?? 0, "OSC message", $"undelivered: is anything listening on {_osc?.Target}?");
    }
}

using System.CommandLine;
using System.Net;
using PadRealtime.Chains;
using PadRealtime.Engine;
using PadRealtime.Envelopes;
using PadRealtime.Host.Options;
using PadRealtime.Host.Streaming;
using PadRealtime.Host.Terminal;
using PadRealtime.IO.Running;

namespace PadRealtime.Host.Commands.Tracking;

/// <summary><c>pad track</c>: envelopes and their intervals, as CSV, OSC, MIDI, carriers or a plot.</summary>
internal sealed class TrackCommand : PadCommand
{
    private readonly EnvelopeTracker _tracker = new();
    private readonly OutputOption _csv, _carrier, _plot;
    private readonly ControlOptions _controls;
    private readonly ParametersOption _saved;
    private readonly RangeOption _range;
    private readonly GapsOption _gaps;
    private readonly OscOption _osc;
    private readonly InputOptions _input;
    private readonly StreamOptions _stream;

    public TrackCommand()
        : base(
            "track",
            "Tracks the envelope of a sound, with its 95% interval.",
            "pad track voice.wav -o voice.csv --plot voice.svg",
            "pad track mic --bands 16 --osc localhost:9000",
            "pad track mic --lag 10 --block 64 --midi virtual")
    {
        _csv = Declare(OutputOption.Envelopes());
        DeclareParameters(_tracker, _tracker.Low, _tracker.High);
        _range = Declare(new RangeOption());
        _saved = Declare(new ParametersOption());
        _gaps = Declare(new GapsOption());
        _carrier = Declare(OutputOption.Carriers());
        _plot = Declare(OutputOption.EnvelopePlot());
        _osc = Declare(OscOption.Send());
        _controls = new ControlOptions(this);
        _input = new InputOptions(this);
        _stream = new StreamOptions(this);
    }

    protected override void Run(ParseResult line, Screen screen)
    {
        IReadOnlyList<Gap> gaps = _gaps.Read(line);
        IPEndPoint? osc = _osc.Read(line);
        _saved.Configure(_tracker, line, screen);
        _tracker.KeepCarriers = _carrier.Read(line) is not null;
        _controls.Configure(_tracker, line, osc);
        bool isSent = osc is not null || _controls.HasPort(line);
        Processor processor = gaps.Count == 0 ? _tracker : new Chain(new GapMarker(gaps), _tracker);

        using AudioInput input = _input.Open(line, screen);
        _range.Apply(line, _tracker.Low, _tracker.High, input.Format);
        using var session = new Session(input, processor, _stream.Read(line) with { Paced = isSent }, screen);
        var tracking = new TrackerOutputs(session, _tracker);
        _controls.Attach(tracking, line, _csv.Read(line), osc);
        tracking.WriteCarriers(_carrier.Read(line));
        PlotRecorder.Attach(_plot.Read(line), session, tracking);
        session.Run();

        GapsOption.WarnOfUnreached(gaps, session.Seconds, screen);
        session.Summarise();
        if (!isSent && !_controls.HasOutput(line)
            && (_csv.Read(line) ?? _carrier.Read(line) ?? _plot.Read(line)) is null)
        {
            screen.Say("Add -o FILE.csv (or -o -) for the envelope itself, or --plot FILE.svg to see it.");
        }
    }
}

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

/// <summary><c>pad track</c>: envelopes and their intervals, as CSV, OSC, carriers or a plot.</summary>
internal sealed class TrackCommand : PadCommand
{
    private readonly EnvelopeTracker _tracker = new();
    private readonly OutputOption _csv, _onsets, _carrier, _plot;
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
            "pad track mic --bands 16 --osc localhost:9000")
    {
        _csv = Declare(OutputOption.Envelopes());
        DeclareParameters(_tracker, _tracker.Low, _tracker.High);
        _range = Declare(new RangeOption());
        _saved = Declare(new ParametersOption());
        _gaps = Declare(new GapsOption());
        _onsets = Declare(OutputOption.Data(
            "--onsets", "CSV", "Writes time,level for each hit or note; --osc then sends them too."));
        _carrier = Declare(OutputOption.Carriers());
        _plot = Declare(OutputOption.EnvelopePlot());
        _osc = Declare(OscOption.Send());
        _input = new InputOptions(this);
        _stream = new StreamOptions(this);
    }

    protected override void Run(ParseResult line, Screen screen)
    {
        IReadOnlyList<Gap> gaps = _gaps.Read(line);
        IPEndPoint? osc = _osc.Read(line);
        _saved.Configure(_tracker, line, screen);
        _tracker.KeepCarriers = _carrier.Read(line) is not null;
        _tracker.KeepOnsets = _onsets.Read(line) is not null;
        Processor processor = gaps.Count == 0 ? _tracker : new Chain(new GapMarker(gaps), _tracker);

        using AudioInput input = _input.Open(line, screen);
        _range.Apply(line, _tracker, input.Format);
        using var session = new Session(input, processor, _stream.Read(line) with { Paced = osc is not null }, screen);
        var tracking = new TrackerOutputs(session, _tracker);
        tracking.WriteCsv(_csv.Read(line));
        tracking.WriteCarriers(_carrier.Read(line));
        tracking.SendOsc(osc);
        OnsetOutputs.Attach(session, _tracker, _onsets.Read(line), osc);
        PlotRecorder.Attach(_plot.Read(line), session, tracking);
        session.Run();

        GapsOption.WarnOfUnreached(gaps, session.Seconds, screen);
        session.Summarise();
        if (osc is null && new[] { _csv, _onsets, _carrier, _plot }.All(output => output.Read(line) is null))
        {
            screen.Say("Add -o FILE.csv (or -o -) for the envelope itself, or --plot FILE.svg to see it.");
        }
    }
}

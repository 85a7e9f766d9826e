using System.CommandLine;
using PadRealtime.Engine;
using PadRealtime.Host.Options;
using PadRealtime.Host.Repairing;
using PadRealtime.Host.Streaming;
using PadRealtime.Host.Terminal;
using PadRealtime.IO.Chains;
using PadRealtime.Repair;

namespace PadRealtime.Host.Commands;

/// <summary><c>pad repair</c>: fills the gaps that are listed, or the damage that it finds.</summary>
internal sealed class RepairCommand : PadCommand
{
    private readonly OutputOption _output, _report;
    private readonly GapsOption _gaps;
    private readonly FloatOption _float;
    private readonly InputOptions _input;
    private readonly StreamOptions _stream;

    public RepairCommand()
        : base(
            "repair",
            "Fills dropouts, clicks and clipped runs of up to 50 ms, and leaves the rest as it is.",
            "pad repair in.wav -o out.wav",
            "pad repair in.wav -o out.wav --gaps 1.25-1.26,3.4-3.42")
    {
        _output = Declare(OutputOption.AudioWithoutSpeakers());
        _gaps = Declare(new GapsOption { Description = "Fills these stretches, in seconds, and looks for no others." });
        _report = Declare(OutputOption.Data("--report", "CSV", "Writes time,length,channel,kind for every change."));
        _float = Declare(new FloatOption());
        _input = InputOptions.WithoutMicrophones(this);
        _stream = new StreamOptions(this);
    }

    protected override void Run(ParseResult line, Screen screen)
    {
        IReadOnlyList<Gap> gaps = _gaps.Read(line);
        string output = _output.Read(line)!;
        UsageException.ThrowIf(
            _input.IsMicrophone(line) || DeviceName.IsSpeaker(output, out _),
            "repair works in bursts that a sound device cannot wait for; use files or pipes");

        var repairer = new Repairer { Searches = gaps.Count == 0 };
        using Input input = _input.Open(line, screen);
        using var session = new Session(input, new Chain(new GapMarker(gaps), repairer), _stream.Read(line), screen)
        {
            ClippingAdvice = "--float has room for the restored peaks",
        };
        session.SendExactAudioTo(output, _float.Read(line, input));
        var log = new ChangeLog(repairer, screen, _report.Read(line) is { } path ? session.Outputs.Open(path) : null);
        session.Runner.Taps.Add(log);
        session.Run();

        GapsOption.WarnOfUnreached(gaps, session.Seconds, screen);
        session.Summarise();
        log.Summarise();
    }
}

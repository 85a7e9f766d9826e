using System.CommandLine;
using PadRealtime.Chains;
using PadRealtime.Engine;
using PadRealtime.Host.Options;
using PadRealtime.Host.Streaming;
using PadRealtime.Host.Terminal;
using PadRealtime.IO.Running;
using PadRealtime.Repair;

namespace PadRealtime.Host.Commands.Repairing;

/// <summary><c>pad repair</c>: fills the gaps that are listed, or the damage that it finds.</summary>
internal sealed class RepairCommand : PadCommand
{
    /// <summary>Why it cannot be live.</summary>
    public const string NotLive = "repair works in bursts that a sound device cannot wait for; use files or pipes";

    private readonly SoundOptions _sound;
    private readonly OutputOption _report;
    private readonly GapsOption _gaps;
    private readonly InputOptions _input;
    private readonly StreamOptions _stream;

    public RepairCommand()
        : base(
            "repair",
            "Fills dropouts, clicks and clipped runs of up to 50 ms, and leaves the rest as it is.",
            "pad repair in.wav -o out.wav",
            "pad repair in.wav -o out.wav --gaps 1.25-1.26,3.4-3.42",
            "pad repair takes -o mended --format same")
    {
        _sound = new SoundOptions(this, OutputOption.AudioWithoutSpeakers());
        _gaps = Declare(new GapsOption { Description = "Fills these stretches, in seconds, and looks for no others." });
        _report = Declare(OutputOption.Data("--report", "CSV", "Writes time,length,channel,kind for every change."));
        _input = InputOptions.WithoutMicrophones(this, takesMany: true);
        _stream = new StreamOptions(this, hasLiveParameters: false);
    }

    protected override void Run(ParseResult line, Screen screen)
    {
        IReadOnlyList<Gap> gaps = _gaps.Read(line);
        string output = _sound.Output.Read(line)!;
        UsageException.ThrowIf(_input.IsMicrophone(line) || DeviceName.IsSpeaker(output, out _), NotLive);
        StreamSettings settings =
            _sound.AddTo(_stream.Read(line) with { Sound = new() { IsExact = true } }, line, _input);
        Chain Create() => new(new GapMarker(gaps), new Repairer { Searches = gaps.Count == 0 });
        if (_input.IsBatch(line, output))
        {
            UsageException.ThrowIf(_report.Read(line) is not null, "--report is for a single stream");
            new Batch(_input.ReadFiles(line), output, settings)
                .Run(_ => Create(), screen, session => ChangeLog.Attach(session, screen));
            return;
        }

        using AudioInput input = _input.Open(line, screen);
        using var session = new Session(input, Create(), settings, screen)
        {
            ClippingAdvice = "--float has room for the restored peaks",
        };
        session.SendAudioTo(output);
        ChangeLog.Attach(session, screen, _report.Read(line));
        session.Run();

        GapsOption.WarnOfUnreached(gaps, session.Seconds, screen);
        session.Summarise();
    }
}

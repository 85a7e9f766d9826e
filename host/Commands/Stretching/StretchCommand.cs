using System.CommandLine;
using PadRealtime.Engine;
using PadRealtime.Host.Options;
using PadRealtime.Host.Streaming;
using PadRealtime.Host.Terminal;
using PadRealtime.IO.Running;
using static PadRealtime.Analysis.Stretcher;

namespace PadRealtime.Host.Commands.Stretching;

/// <summary><c>pad stretch</c>: makes a sound longer or shorter, at the same pitch.</summary>
internal sealed class StretchCommand : PadCommand
{
    private readonly OutputOption _output;
    private readonly ParameterOption _factor, _window, _seconds;
    private readonly FloatOption _float;
    private readonly InputOptions _input;

    public StretchCommand()
        : base(
            "stretch",
            "Makes a sound longer or shorter, and keeps its pitch.",
            "pad stretch in.wav -o slow.wav --factor 1.5",
            "pad stretch piano.wav -o fast.wav --factor 0.8 --window 200")
    {
        _output = Declare(OutputOption.AudioWithoutSpeakers());
        _factor = Declare(new ParameterOption(new("factor", "Factor", "", LeastFactor, MostFactor, 1)));
        (_factor.Required, _factor.Description) =
            (true, $"The new length over the old: 2 is half the speed. [{_factor.Parameter.Range}]");
        _window = Declare(new ParameterOption(
            new("window", "Window", "ms", LeastWindow, MostWindow, LeastWindow)
            {
                Description = "A longer one resolves low chords, and blurs speech.",
            },
            whenAbsent: $"50 or 100, to suit the first {StretchingSink.OpeningSeconds} s"));
        _float = Declare(new FloatOption());
        _seconds = Declare(ParameterOption.Seconds("all of the input"));
        _input = InputOptions.WithoutMicrophones(this);
    }

    protected override void Run(ParseResult line, Screen screen)
    {
        string output = _output.Read(line)!;
        UsageException.ThrowIf(
            _input.IsMicrophone(line) || DeviceName.IsSpeaker(output, out _),
            "stretch does not keep a sound device's pace; use files or pipes");

        using AudioInput input = _input.Open(line, screen);
        var settings = new StreamSettings
        {
            BlockFrames = RunOptions.MaxBlockFrames,
            Seconds = _seconds.Given,
            ShowsProgress = true,
            Sound = new() { IsFloat = line.GetValue(_float), Stretch = _factor.Parameter.Value },
        };
        using var session = new Session(input, new Chain(), settings, screen)
        {
            ClippingAdvice = FloatOption.Advice,
        };
        session.SendAudioTo(output);
        var sink = new StretchingSink(session.Runner.Sink!, input.Format, _factor.Parameter.Value, _window.Given);
        session.Runner.Sink = sink;
        session.Run();

        session.Summarise();
        screen.Say($"  now {Wording.Duration(session.Seconds * _factor.Parameter.Value)}, with --window {sink.Window}");
    }
}

using System.CommandLine;
using PadRealtime.Engine;
using PadRealtime.Host.Options;
using PadRealtime.Host.Streaming;
using PadRealtime.Host.Terminal;
using PadRealtime.IO;
using PadRealtime.IO.Files;
using PadRealtime.IO.Running;

namespace PadRealtime.Host.Recordings;

/// <summary><c>IN</c> and <c>--seconds</c>, for a command that needs all of its sound before it can start.</summary>
internal sealed class RecordingOptions(PadCommand command, InputOptions? inputs = null)
{
    private const double MicrophoneSeconds = 10;

    private readonly InputOptions _input = inputs ?? new(command);
    private readonly ParameterOption _seconds =
        command.Declare(ParameterOption.Seconds($"all of it, or {MicrophoneSeconds} s of a microphone"));

    /// <summary>Reads <c>IN</c>. Ctrl-C ends a microphone or a pipe and keeps what it gave.</summary>
    /// <param name="line">The command line.</param>
    /// <param name="screen">Shows the reading.</param>
    /// <param name="mostSeconds">The command's limit for a format. A longer input is refused, never cut short.</param>
    /// <param name="processor">Something for the sound to pass through, such as a gap marker.</param>
    /// <param name="index">Which input, for a command that takes several.</param>
    public Recording Read(
        ParseResult line,
        Screen screen,
        Func<StreamFormat, double>? mostSeconds = null,
        Processor? processor = null,
        int index = 0)
    {
        using AudioInput input = _input.Open(line, screen, index);
        double limit = mostSeconds?.Invoke(input.Format) ?? double.PositiveInfinity;
        double? wanted = _seconds.Given ?? (input.Microphone is not null ? Math.Min(MicrophoneSeconds, limit) : null);
        RefuseIf(input.Microphone is not null && wanted > limit);

        // A header's length may be wrong, so a long input shows itself by giving a little more than the limit.
        var settings = new StreamSettings
        {
            BlockFrames = input.Microphone is not null ? RunOptions.DefaultBlockFrames : RunOptions.MaxBlockFrames,
            Seconds = double.IsFinite(limit) && !(wanted <= limit) ? limit + 0.001 : wanted,
            ShowsProgress = true,
        };
        var recording = new Recording(input.Name, input.Format);
        try
        {
            using var session = new Session(input, processor ?? new Chain(), settings, screen);
            session.Runner.Sink = new PassingSink(recording.Append);
            session.Run();
            RefuseIf(recording.Frames > Math.Round(limit * input.Format.SampleRate));
            return recording.Frames > 0 ? recording : throw new PadException($"{input.Name}: there is no sound in it");
        }
        catch
        {
            recording.Dispose();
            throw;
        }

        void RefuseIf(bool isTooLong)
        {
            if (isTooLong)
            {
                throw new PadException($"{input.Name}: {command.Name} takes at most {limit:0.###} s at "
                    + $"{Wording.Format(input.Format)}; --seconds takes the start of it");
            }
        }
    }
}

using System.CommandLine;
using PadRealtime.Engine;
using PadRealtime.Host.Options;
using PadRealtime.Host.Recordings;
using PadRealtime.Host.Streaming;
using PadRealtime.Host.Terminal;
using PadRealtime.IO;
using PadRealtime.IO.Files;
using PadRealtime.IO.Running;
using PadRealtime.Textures;

namespace PadRealtime.Host.Commands.Textures;

/// <summary><c>pad texture learn</c>: a model from a recording or a microphone.</summary>
internal sealed class TextureLearnCommand : PadCommand
{
    private const double MicrophoneSeconds = 10, PoorFit = 0.7;

    private readonly OutputOption _output;
    private readonly Option<bool> _grains;
    private readonly InputOptions _input;
    private readonly StreamOptions _stream;

    public TextureLearnCommand()
        : base(
            "learn",
            "Learns a texture from up to a minute of a recording, or ten seconds of a microphone.",
            "pad texture learn rain.wav -o rain.json",
            "pad texture learn street.wav -o street.json --grains",
            "pad texture learn mic -o room.json --seconds 20")
    {
        _output = Declare(OutputOption.Model());
        _grains = Declare(new Option<bool>("--grains")
        {
            Description = "Keeps up to 30 s of the recording in the model, for birds, crowds and streets.",
            Arity = ArgumentArity.Zero,
        });
        _input = new InputOptions(this);
        _stream = new StreamOptions(
            this, $"up to a minute, or {MicrophoneSeconds} s of a microphone", hasLiveParameters: false);
    }

    /// <summary>A line on a fit, which for a poor one suggests how to ask for grains.</summary>
    public static string Verdict(double fit, string grains) => $"the fit is {100 * fit:0}%, which is "
        + (fit < PoorFit ? $"poor; {grains} keeps the recording's own detail" : "good");

    protected override void Run(ParseResult line, Screen screen)
    {
        using AudioInput input = _input.Open(line, screen);
        using var file = OutputFile.Create(_output.Read(line)!);
        TextureExcerpt excerpt = Listen(input, _stream.Read(line), screen);
        (TextureModel model, double? fit) = Learn(excerpt, line.GetValue(_grains), input.Name, screen);
        file.CommitText(model.ToJson());
        screen.Say($"  {model}");
        if (fit is { } share)
        {
            screen.Say($"  {Verdict(share, "--grains")}");
        }
    }

    private static (TextureModel, double?) Learn(TextureExcerpt excerpt, bool grains, string name, Screen screen)
    {
        using var progress = new Progress("learning", name, screen);
        TextureModel model = excerpt.Learn(grains, progress, progress.Token);
        return (model, grains ? null : excerpt.Fit(model));
    }

    private static TextureExcerpt Listen(AudioInput input, StreamSettings settings, Screen screen)
    {
        var excerpt = new TextureExcerpt(input.Format);
        if (input.Microphone is not null)
        {
            settings = settings with { Seconds = Math.Min(settings.Seconds ?? MicrophoneSeconds, excerpt.MostSeconds) };
        }

        // Opening silence is not part of the excerpt, so no length of input is known to be enough.
        input.EndWhen(() => excerpt.IsFull);
        using var session = new Session(input, new Chain(), settings, screen);
        session.Runner.Sink = new PassingSink(excerpt.Add);
        session.Run();
        string part = excerpt.IsFull ? $"the first {excerpt.MostSeconds:0.#} s of sound in " : "";
        screen.Say(excerpt.Problem is { } problem
            ? throw new PadException($"{part}{input.Name}: {problem}")
            : $"Learning from {part}{input.Name}");
        return excerpt;
    }
}

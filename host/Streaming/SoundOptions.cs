using System.CommandLine;
using PadRealtime.Host.Options;
using PadRealtime.IO.Running;

namespace PadRealtime.Host.Streaming;

/// <summary><c>-o</c> of a command that takes one stream or many files, and the options for what it writes.</summary>
internal sealed class SoundOptions
{
    private const string Same = "same";

    private readonly FloatOption _float;
    private readonly ParameterOption _loudness;
    private readonly Option<string> _format;

    public SoundOptions(PadCommand command, OutputOption output)
    {
        Output = command.Declare(output);
        Output.Description += " For several files, a folder.";
        _format = command.Declare(new Option<string>("--format")
        {
            HelpName = $"EXTENSION|{Same}",
            Description = $"The kind of file that goes into a folder; {Same} is each input's own. [default: wav]",
        });
        _loudness = command.Declare(new ParameterOption(
            new("loudness", "Loudness", "LUFS", -60, -5, -16)
            {
                Description = "Sets the loudness, with true peaks under -1 dB. Podcasts use -16.",
            },
            whenAbsent: "as it comes"));
        _float = command.Declare(new FloatOption());
    }

    public OutputOption Output { get; }

    public StreamSettings AddTo(StreamSettings settings, ParseResult line, InputOptions input)
    {
        string? output = Output.Read(line), format = line.GetValue(_format)?.TrimStart('.').ToLowerInvariant();
        UsageException.ThrowIf(
            _loudness.Given is not null
                && (output is null || DeviceName.IsSpeaker(output, out _) || input.IsMicrophone(line)),
            "--loudness must hear all of the sound before it writes any, so it needs -o and no sound device");
        UsageException.ThrowIf(
            format is not null && !input.IsBatch(line, output),
            "--format is for a folder; a file's name gives its own");
        string? problem = format is null or Same ? null
            : AudioOutput.IsSoundName($".{format}") ? AudioOutput.ProblemWith($".{format}")
            : "pad writes no such file";
        if (problem is not null)
        {
            throw new UsageException($"--format {format}: {problem}");
        }

        return settings with
        {
            Sound = settings.Sound with { IsFloat = line.GetValue(_float), Loudness = _loudness.Given },
            Extension = format == Same ? null : format ?? "wav",
        };
    }
}

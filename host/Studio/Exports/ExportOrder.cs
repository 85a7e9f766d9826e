using PadRealtime.Host.Arrays;
using PadRealtime.Host.Streaming;
using PadRealtime.IO;
using PadRealtime.IO.Running;

namespace PadRealtime.Host.Studio.Exports;

/// <summary>What a page asks to have exported. docs/studio.md describes the fields.</summary>
internal sealed record ExportOrder
{
    public const string Sound = "sound", Rows = "rows", Onsets = "onsets", Activity = "activity";

    private const double MostSeconds = 4 * 3600;

    public string What { get; init; } = Sound;

    /// <summary>The extension, without its dot.</summary>
    public string Format { get => field ?? (What == Sound ? "wav" : "csv"); init; }

    public double? Loudness { get; init; }

    public bool Repair { get; init; }

    public double? Seconds { get; init; }

    public bool Loop { get; init; }

    public int Count { get; init; } = 1;

    /// <summary>The text of a table for <c>--automate</c>.</summary>
    public string? Curves { get; init; }

    public bool IsMidi => What == Onsets && Format == "mid";

    private string Extension => Format.All(char.IsAsciiLetterOrDigit) ? $".{Format}" : "";

    /// <exception cref="PadException">The message names the field at fault.</exception>
    public void Check()
    {
        bool isKnown = What == Sound
            ? AudioOutput.IsSoundName(Extension)
            : Format == "csv" || ArrayFiles.IsArrayName(Extension) || IsMidi;
        string? problem = this switch
        {
            { What: not (Sound or Rows or Onsets or Activity) } =>
                $"an export is of {Sound}, {Rows}, {Onsets} or {Activity}",
            _ when !isKnown => $"the {What} cannot be written as '{Format}'",
            { Seconds: <= 0 or > MostSeconds } => $"the length must be over 0 and at most {MostSeconds} s",
            { Loudness: < -60 or > -5 } => "the loudness must be from -60 to -5 LUFS",
            { Count: < 1 or > Variations.Most } => $"the count must be from 1 to {Variations.Most}",
            { Seconds: null } when Loop || Count > 1 => "a loop or a set of variations needs a length",
            { What: not Sound } when Loop || Loudness is not null => "only sound has a loop or a loudness",
            _ => AudioOutput.ProblemWith(Extension),
        };
        if (problem is not null)
        {
            throw new PadException(problem);
        }
    }
}

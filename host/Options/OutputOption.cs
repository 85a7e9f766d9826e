using System.CommandLine;

namespace PadRealtime.Host.Options;

/// <summary>An option that names an output. <see cref="OutputRules"/> checks all of a command's together.</summary>
internal sealed class OutputOption : Option<string[]>
{
    private const string AnyFile = "A sound file or video of the kind that its extension names";

    private OutputOption(string name, string helpName, string description)
        : base(name, name == "--output" ? ["-o"] : [])
    {
        (HelpName, Description, Arity) = (helpName, description, ArgumentArity.ExactlyOne);
        CustomParser = result => [.. result.Tokens.Select(token => token.Value)];
    }

    /// <summary>What messages call it.</summary>
    public string Label => Aliases.FirstOrDefault() ?? Name;

    public bool IsSound { get; private init; }

    public bool MayBePort { get; private init; }

    /// <summary>What is written, such as sound or CSV.</summary>
    public string Format => IsSound ? "sound" : HelpName!;

    /// <summary>The names of formats that it can be written in, other than those of sound.</summary>
    public string[] Extensions => Format switch
    {
        "CSV" => [".csv", ".npy", ".npz", ".mat"],
        "NPZ" => [".npz", ".mat"],
        _ => MayBePort ? [".mid"] : [$".{Format}"],
    };

    /// <summary>Whether this is the processed sound, which may go to a speaker or replace the input.</summary>
    public bool IsProcessedSound { get; private init; }

    /// <summary><c>-o OUT</c>, for a stream's sound.</summary>
    public static OutputOption Audio() =>
        new("--output", "OUT", $"{AnyFile}, - for WAV on standard output, speaker or speaker:NAME.")
        {
            IsSound = true,
            IsProcessedSound = true,
        };

    /// <summary>A required <c>-o OUT</c>, for a command that refuses speakers.</summary>
    public static OutputOption AudioWithoutSpeakers() =>
        new("--output", "OUT", $"{AnyFile}, or - for WAV on standard output.")
        {
            IsSound = true,
            IsProcessedSound = true,
            Required = true,
        };

    /// <summary>Sound other than the processed sound, as floats where its kind of file has them.</summary>
    public static OutputOption Wav(string name, string description) => new(name, "WAV", description) { IsSound = true };

    /// <summary>A table, a picture or a model. <c>--output</c> is also <c>-o</c>.</summary>
    public static OutputOption Data(string name, string format, string description) => new(name, format, description);

    /// <summary>The required <c>-o JSON</c> of a command that learns.</summary>
    public static OutputOption Model() =>
        new("--output", "JSON", "Writes the model; - is standard output.") { Required = true };

    /// <summary><c>-o CSV</c> of a command that finds envelopes.</summary>
    public static OutputOption Envelopes() =>
        Data("--output", "CSV", "Writes time,envelope,lower,upper, or .npy, .npz or .mat; - is standard output.");

    public static OutputOption Activity() =>
        Data("--activity", "CSV", "Writes time,activity,speech: the probability of a voice, and 1 while it speaks.");

    public static OutputOption Midi() => new(
        "--midi", "FILE.mid|PORT", "Sends onsets as notes and envelopes as controllers; `pad devices` lists ports.")
    {
        MayBePort = true,
    };

    /// <summary>Anything else names a port.</summary>
    public static bool IsMidiFile(string name) =>
        name == "-" || Path.GetExtension(name).ToLowerInvariant() is ".mid" or ".midi";

    public static OutputOption Carriers() => Wav("--carrier", "Writes each band of the sound divided by its envelope.");

    public static OutputOption EnvelopePlot() =>
        Data("--plot", "SVG", "Draws the waveform, the envelope and its interval.");

    public string? Read(ParseResult line) => ReadAll(line) is [string path, ..] ? path : null;

    public string[] ReadAll(ParseResult line) => line.GetValue(this) ?? [];
}

using System.CommandLine;
using PadRealtime.Engine;

namespace PadRealtime.Host.Options;

/// <summary>An option whose name, help, range and default all come from a parameter's declaration.</summary>
internal sealed class ParameterOption : Option<string>
{
    /// <param name="parameter">Receives the value.</param>
    /// <param name="whenAbsent">What the help gives as the default, if not the parameter's own.</param>
    public ParameterOption(Parameter parameter, string? whenAbsent = null)
        : base($"--{parameter.Id}")
    {
        Parameter = parameter;
        string fallback = whenAbsent ?? parameter.Format(parameter.Default);
        string range = parameter.IsChoice ? "" : $"{parameter.Range}; ";
        Description = $"{parameter.Description} [{range}default: {fallback}]";

        List<string> forms = parameter.IsChoice ? [] : [Placeholder(parameter)];
        foreach ((string word, _) in parameter.Keywords)
        {
            forms.Add(word);
        }

        HelpName = string.Join('|', forms);
    }

    public Parameter Parameter { get; }

    /// <summary>The value on the command line, or null when the option was left out.</summary>
    public double? Given { get; private set; }

    public static ParameterOption Seed() => new(Parameter.Seed());

    public static ParameterOption Seconds(string usualLength) => new(
        new("seconds", "Duration", "s", 0.001, 100_000_000, 1) { Description = "Stops after this much sound." },
        whenAbsent: usualLength);

    public static ParameterOption SampleRate(string subject, string? whenAbsent = null) => new(
        new Parameter("sample-rate", "Rate", "Hz", StreamFormat.MinSampleRate, StreamFormat.MaxSampleRate, 48_000)
        {
            Description = $"The sample rate of {subject}.",
            IsInteger = true,
        },
        whenAbsent);

    public static ParameterOption Channels(string subject, int initial = 1) => new(
        new Parameter("channels", "Channels", "", 1, StreamFormat.MaxChannels, initial)
        {
            Description = $"The channels of {subject}.",
            IsInteger = true,
        });

    public void Apply(ParseResult line)
    {
        if (line.GetValue(this) is { } text)
        {
            Given = Parameter.Value = Parameter.TryParse(text, out double value)
                ? value
                : throw new UsageException($"{Name} takes {Parameter.Range}, not '{text}'{Hint(text)}");
        }
    }

    private static string Hint(string text) =>
        text.Contains(',') ? $"; write {text.Replace(",", "")} or {text.Replace(',', '.')}" : "";

    private static string Placeholder(Parameter parameter) =>
        parameter.Unit.Length > 0 ? parameter.Unit.ToUpperInvariant() : parameter.IsInteger ? "N" : "X";
}

using System.CommandLine;
using PadRealtime.Chains;
using PadRealtime.Host.Options;
using PadRealtime.IO.Running;

namespace PadRealtime.Host.Streaming;

/// <summary>The options that every streaming command takes.</summary>
/// <param name="command">Receives the options.</param>
/// <param name="usualLength">How long the help says that a run is without <c>--seconds</c>.</param>
/// <param name="hasLiveParameters">Whether there is anything to automate.</param>
internal sealed class StreamOptions(PadCommand command, string usualLength = "all of it", bool hasLiveParameters = true)
{
    private readonly ParameterOption _block = command.Declare(new ParameterOption(
        new("block", "Block", "frames", 1, RunOptions.MaxBlockFrames, RunOptions.DefaultBlockFrames)
        {
            Description = "How much is processed at a time; the results are the same.",
            IsInteger = true,
        }));

    private readonly ParameterOption _seconds = command.Declare(ParameterOption.Seconds(usualLength));

    private readonly OutputOption _statistics =
        command.Declare(OutputOption.Data("--stats", "JSON", "Writes the latency, the losses and the block times."));

    private readonly InputFileOption? _automate = hasLiveParameters
        ? command.Declare(new InputFileOption(
            "--automate", "CSV", "Moves live parameters along curves: a column of times, and one for each parameter."))
        : null;

    public StreamSettings Read(ParseResult line) => new()
    {
        BlockFrames = (int)_block.Parameter.Value,
        Seconds = _seconds.Given,
        StatisticsPath = _statistics.Read(line),
        Automation = _automate is not null && line.GetValue(_automate) is { } path
            ? (ModelFile.Load(path, "table of curves", text => new Automation(text), Automation.MostCharacters), path)
            : null,
        ShowsProgress = !OutputRules.WritesToTerminal(line),
    };
}

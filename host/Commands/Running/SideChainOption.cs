using System.CommandLine;
using PadRealtime.Engine;
using PadRealtime.Host.Options;
using PadRealtime.Host.Streaming;
using PadRealtime.Host.Terminal;

namespace PadRealtime.Host.Commands.Running;

/// <summary><c>--side-chain</c>: a second sound, for each stage that can be steered by one.</summary>
internal sealed class SideChainOption()
    : InputFileOption("--side-chain", "FILE", "A sound that ducks or shapes an envelope stage, or carries a vocoder.")
{
    /// <summary>Refuses a side chain without a stage, and a stage's settings without a side chain.</summary>
    public void Check(Chain chain, ParseResult line)
    {
        SideChain[] takers = [.. chain.Stages.Select(stage => stage.SideChain).OfType<SideChain>()];
        string? path = line.GetValue(this);
        UsageException.ThrowIf(
            path is not null && takers is [], $"{Name} needs an envelope or vocode stage in the chain");
        UsageException.ThrowIf(
            path is not null && (path == "-" || DeviceName.IsMicrophone(path, out _)),
            $"{Name} takes a file; for a live one, use the plugin");
        Parameter? idle =
            takers.SelectMany(taker => taker.Parameters).FirstOrDefault(each => each.Value != each.Default);
        UsageException.ThrowIf(path is null && idle is not null, $"an envelope stage's {idle?.Id} needs {Name}");
    }

    public void Attach(Session session, ParseResult line, Screen screen)
    {
        if (line.GetValue(this) is { } path)
        {
            session.FeedSideChains(path, screen.Warn);
        }
    }
}

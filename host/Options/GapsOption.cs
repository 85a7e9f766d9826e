using System.CommandLine;
using PadRealtime.Chains;
using PadRealtime.Host.Terminal;

namespace PadRealtime.Host.Options;

/// <summary><c>--gaps</c>, for a <see cref="GapMarker"/> at the head of the chain.</summary>
internal sealed class GapsOption : Option<string>
{
    public GapsOption()
        : base("--gaps") =>
        (HelpName, Description) = ("START-END,...", "Treats these stretches, in seconds, as missing.");

    /// <summary>A gap beyond the input usually means that it was written in milliseconds or samples.</summary>
    public static void WarnOfUnreached(IReadOnlyList<Gap> gaps, double inputSeconds, Screen screen)
    {
        if (gaps is [.., Gap last] && last.Start >= inputSeconds)
        {
            screen.Warn($"--gaps: the input ended at {inputSeconds:0.###} s, before the gap at {last.Start} s");
        }
    }

    public IReadOnlyList<Gap> Read(ParseResult line) =>
        line.GetValue(this) is { } text ? UsageException.Blame(this, () => Gap.ParseList(text)) : Array.Empty<Gap>();
}

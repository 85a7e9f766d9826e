using System.CommandLine;
using PadRealtime.Engine;
using PadRealtime.Envelopes;
using PadRealtime.Host.Options;

namespace PadRealtime.Host.Commands.Tracking;

/// <summary><c>--range LOW-HIGH</c>: the frequencies that some bands cover.</summary>
internal sealed class RangeOption : Option<string>
{
    public RangeOption(string description = "The Hz that the bands cover, at any sample rate; also for one band.")
        : base("--range") => (HelpName, Description) = ("LOW-HIGH", description);

    /// <summary>A range that the input has no room for is refused, since its bands would move.</summary>
    public (double Low, double High)? Read(ParseResult line, double most)
    {
        if (line.GetValue(this) is not { } text)
        {
            return null;
        }

        Parameter edge = new EnvelopeTracker().Low;
        if (text.Split('-', '–') is not [string from, string to] || !edge.TryParse(from, out double low)
            || !edge.TryParse(to, out double high) || low <= 0 || low > 0.9 * high)
        {
            throw new UsageException(
                $"--range takes two frequencies from 20 Hz up and over 10% apart, such as 40-120, not '{text}'");
        }

        UsageException.ThrowIf(high > most, $"--range {text}: this input has room for up to {most:0} Hz");
        return (low, high);
    }

    /// <summary>Sets a processor's two edges.</summary>
    public void Apply(ParseResult line, Parameter low, Parameter high, StreamFormat format)
    {
        if (Read(line, EnvelopeTracker.HighestShare * format.SampleRate) is { } range)
        {
            (low.Value, high.Value) = range;
        }
    }
}

using System.CommandLine;
using PadRealtime.Engine;
using PadRealtime.Envelopes;
using PadRealtime.Host.Options;

namespace PadRealtime.Host.Commands.Tracking;

/// <summary><c>--range LOW-HIGH</c>, which sets a tracker's two edges.</summary>
internal sealed class RangeOption : Option<string>
{
    public RangeOption()
        : base("--range") =>
        (HelpName, Description) = ("LOW-HIGH", "The Hz that the bands cover, at any sample rate; also for one band.");

    /// <summary>A range that the input has no room for is refused, since its bands would move.</summary>
    public void Apply(ParseResult line, EnvelopeTracker tracker, StreamFormat format)
    {
        if (line.GetValue(this) is not { } text)
        {
            return;
        }

        if (text.Split('-', '–') is not [string from, string to] || !tracker.Low.TryParse(from, out double low)
            || !tracker.High.TryParse(to, out double high) || low <= 0 || low > 0.9 * high)
        {
            throw new UsageException(
                $"--range takes two frequencies from 20 Hz up and over 10% apart, such as 40-120, not '{text}'");
        }

        double most = EnvelopeTracker.HighestShare * format.SampleRate;
        UsageException.ThrowIf(high > most, $"--range {text}: this input has room for up to {most:0} Hz");
        (tracker.Low.Value, tracker.High.Value) = (low, high);
    }
}

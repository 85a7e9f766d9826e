using PadRealtime.Envelopes;
using PadRealtime.Host.Commands.Tracking;
using PadRealtime.Host.Terminal;

namespace PadRealtime.Host.Commands.Demo;

/// <summary>Scores a broadband tracker against the true envelope of a short sound.</summary>
internal sealed class Accuracy(Func<double, double?> truthAt) : IRowObserver
{
    private readonly List<double> _errorsInDecibels = [];
    private int _covered;

    /// <summary>The score in words; null before the first row.</summary>
    public string? Verdict => _errorsInDecibels.Count is > 0 and int rows
        ? $"  tracking the notes: median error {_errorsInDecibels.Order().ElementAt(rows / 2):0.00} dB, "
            + $"{100.0 * _covered / rows:0}% inside the 95% interval"
        : null;

    public void Observe(ReadOnlySpan<EnvelopePoint> row)
    {
        EnvelopePoint point = row[0];
        if (truthAt(point.Time) is not { } truth)
        {
            return;
        }

        _errorsInDecibels.Add(Math.Abs(Wording.Decibels(point.Envelope / truth)));
        _covered += truth >= point.Lower && truth <= point.Upper ? 1 : 0;
    }
}

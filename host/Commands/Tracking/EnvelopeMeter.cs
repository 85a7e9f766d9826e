using PadRealtime.Envelopes;
using PadRealtime.Host.Terminal;

namespace PadRealtime.Host.Commands.Tracking;

/// <summary>Draws a tracker: a bar with its interval, under a scrolling history or a column for each band.</summary>
internal sealed class EnvelopeMeter(EnvelopeMonitor monitor)
{
    private const double FloorDecibels = -72;
    private const int ChartRows = 4;
    private const int LabelWidth = 9;
    private const int ShortestBar = 10;
    private const string Eighths = " ▁▂▃▄▅▆▇█";

    private readonly Queue<float> _history = [];

    private IReadOnlyList<double> Centres => monitor.Tracker.CentreFrequencies;

    public string Describe() => monitor.LatestRow().Max(point => point.Envelope) is > 0 and float loudest
        ? $"{Wording.Decibels(loudest):0.0} dB"
        : "silent";

    public IEnumerable<Line> Draw(int width)
    {
        EnvelopePoint[] row = monitor.LatestRow();
        int cells = Math.Max(1, width - LabelWidth);
        if (row is [EnvelopePoint only])
        {
            return [.. Chart("history", Scroll(only.Envelope, cells)), Bar("envelope", only, cells)];
        }

        int loudest = Array.IndexOf(row, row.MaxBy(point => point.Envelope));
        float[] columns = Spread(row, cells);
        return
        [
            .. Chart($"{row.Length} bands", columns),
            FrequencyAxis(columns.Length),
            Bar(Wording.Frequency(Centres[loudest]), row[loudest], cells),
        ];
    }

    /// <summary>How much of a scale of <paramref name="steps"/> an amplitude fills.</summary>
    private static int Fill(float amplitude, int steps) =>
        (int)Math.Round(steps * Math.Clamp(1 - (Wording.Decibels(amplitude) / FloorDecibels), 0, 1));

    private static Line Labelled(string label) => new Line().Add(label.PadRight(LabelWidth), TextStyle.Faint);

    private static Line Bar(string label, EnvelopePoint point, int cells)
    {
        string level = $" {Figure(point.Envelope)} dB", interval = $" [{Figure(point.Lower)},{Figure(point.Upper)}]";
        interval = cells >= (2 * ShortestBar) + level.Length + interval.Length ? interval : "";
        cells = Math.Max(0, cells - level.Length - interval.Length);
        int lower = Fill(point.Lower, cells), upper = Math.Max(lower, Fill(point.Upper, cells));
        return Labelled(label)
            .Add(new string('█', lower), TextStyle.Signal)
            .Add(new string('▒', upper - lower), TextStyle.Interval)
            .Add(new string('·', cells - upper), TextStyle.Faint)
            .Add(level)
            .Add(interval, TextStyle.Faint);

        static string Figure(float amplitude) => amplitude > 0 ? $"{Wording.Decibels(amplitude),6:0.0}" : "  -inf";
    }

    private static IEnumerable<Line> Chart(string label, float[] columns) =>
        Enumerable.Range(1, ChartRows).Select(row => Labelled(row == ChartRows ? label : "").Add(
            string.Concat(columns.Select(amplitude =>
                Eighths[Math.Clamp(Fill(amplitude, 8 * ChartRows) - (8 * (ChartRows - row)), 0, 8)])),
            TextStyle.Signal));

    /// <summary>Equal columns with a space between when there is room, and the loudest of each few when not.</summary>
    private static float[] Spread(EnvelopePoint[] row, int cells)
    {
        int each = cells / row.Length;
        float[] columns = new float[each == 0 ? cells : each * row.Length];
        for (int band = 0; band < row.Length; band++)
        {
            foreach (ref float column in columns.AsSpan(band * columns.Length / row.Length, Math.Max(1, each - 1)))
            {
                column = Math.Max(column, row[band].Envelope);
            }
        }

        return columns;
    }

    private float[] Scroll(float amplitude, int cells)
    {
        _history.Enqueue(amplitude);
        while (_history.Count > cells)
        {
            _history.Dequeue();
        }

        return [.. _history];
    }

    private Line FrequencyAxis(int cells)
    {
        string low = Wording.Frequency(Centres[0]), high = $" {Wording.Frequency(Centres[^1])}";
        return Labelled("").Add(low + high.PadLeft(Math.Max(0, cells - low.Length)), TextStyle.Faint);
    }
}

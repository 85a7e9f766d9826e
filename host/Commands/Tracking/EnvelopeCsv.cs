using PadRealtime.Envelopes;

namespace PadRealtime.Host.Commands.Tracking;

/// <summary>The table <c>time,envelope,lower,upper</c>, whose last three columns repeat for each band.</summary>
/// <param name="stream">Receives it.</param>
/// <param name="centres">The bands' centres in Hz; none for broadband.</param>
internal sealed class EnvelopeCsv(Stream stream, IReadOnlyList<double> centres)
{
    private readonly CsvWriter _csv = new(stream, Columns(centres));

    public void Write(ReadOnlySpan<EnvelopePoint> row)
    {
        _csv.BeginRow(row[0].Time);
        foreach (EnvelopePoint point in row)
        {
            _csv.Add(point.Envelope);
            _csv.Add(point.Lower);
            _csv.Add(point.Upper);
        }

        _csv.EndRow();
    }

    public void Flush() => _csv.Flush();

    private static List<string> Columns(IReadOnlyList<double> centres)
    {
        List<string> columns = [];
        for (int band = 0; band < Math.Max(1, centres.Count); band++)
        {
            string suffix = centres.Count == 0 ? "" : $"_{centres[band]:0}";
            columns.AddRange($"envelope{suffix}", $"lower{suffix}", $"upper{suffix}");
        }

        return columns;
    }
}

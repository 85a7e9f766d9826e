using PadRealtime.Envelopes;

namespace PadRealtime.Host.Commands.Tracking;

/// <summary>The table <c>time,envelope,lower,upper</c>, whose last three columns repeat for each band.</summary>
/// <param name="stream">Receives it.</param>
/// <param name="centres">The bands' centres in Hz; none for broadband.</param>
/// <param name="channels">How many have envelopes of their own.</param>
internal sealed class EnvelopeCsv(Stream stream, IReadOnlyList<double> centres, int channels = 1)
{
    private readonly CsvWriter _csv = new(stream, [.. Columns(centres, channels)]);

    public void Write(ReadOnlySpan<EnvelopePoint> row, DecibelRange? range = null)
    {
        _csv.BeginRow(row[0].Time);
        foreach (EnvelopePoint point in row)
        {
            _csv.Add(range?.Map(point.Envelope) ?? point.Envelope);
            _csv.Add(range?.Map(point.Lower) ?? point.Lower);
            _csv.Add(range?.Map(point.Upper) ?? point.Upper);
        }

        _csv.EndRow();
    }

    public void Flush() => _csv.Flush();

    private static IEnumerable<string> Columns(IReadOnlyList<double> centres, int channels) =>
        from channel in Enumerable.Range(1, channels)
        from band in centres.Select(centre => $"_{centre:0}").DefaultIfEmpty("")
        from name in (string[])["envelope", "lower", "upper"]
        select $"{name}{band}{(channels == 1 ? "" : $"_ch{channel}")}";
}

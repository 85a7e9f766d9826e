using System.Globalization;
using System.Text;
using PadRealtime.Envelopes;
using PadRealtime.Host.Commands.Microphones;
using PadRealtime.Host.Commands.Tracking;
using PadRealtime.Host.Terminal;
using PadRealtime.Tests.Shared;

namespace PadRealtime.Host.Tests;

public class FormattingTests
{
    [Theory]
    [InlineData(0, 0, "0,0")]
    [InlineData(0.01, 1, "0.01,1")]
    [InlineData(360_000.0005, 0.012345678f, "360000.0005,0.0123457")]
    [InlineData(1 / 3.0, 0.99999996f, "0.333333,1")]
    [InlineData(20, 1.5e-20f, "20,1.5e-20")]
    public void RowsAreShortAndPrecise(double seconds, float value, string expected)
    {
        using var stream = new MemoryStream();
        var csv = new CsvWriter(stream, ["x"]);

        csv.BeginRow(seconds);
        csv.Add(value);
        csv.EndRow();
        csv.Flush();

        Assert.Equal($"time,x\n{expected}\n", Encoding.ASCII.GetString(stream.ToArray()));
    }

    [Fact]
    public void EveryMagnitudeKeepsSixDigits()
    {
        var random = new Random(1);
        byte[] text = new byte[NumberText.MostBytes];
        for (int i = 0; i < 20_000; i++)
        {
            float value = MathF.Pow(10, (45 * random.NextSingle()) - 35);
            int length = NumberText.WriteValue(value, text);
            double read = double.Parse(text.AsSpan(0, length), CultureInfo.InvariantCulture);
            Assert.InRange(read / value, 1 - 5.01e-6, 1 + 5.01e-6);
        }
    }

    [Fact]
    public void WritingRowsAllocatesNothing()
    {
        var csv = new CsvWriter(Stream.Null, ["x"]);
        void WriteRows()
        {
            for (int row = 0; row < 10_000; row++)
            {
                csv.BeginRow(row / 100.0);
                csv.Add(row / 7e4f);
                csv.EndRow();
            }
        }

        WriteRows();
        Assert.Equal(0, Allocation.During(WriteRows));
    }

    [Fact]
    public void AnOverviewKeepsEveryEntryInBoundedColumns()
    {
        var overview = new Overview(1, (a, b) => a + b);
        for (int entry = 0; entry < 100_001; entry++)
        {
            overview.Add([entry]);
        }

        Assert.InRange(overview.Columns, Overview.MostColumns / 2, Overview.MostColumns);
        Assert.Equal(100_001, Enumerable.Range(0, overview.Columns).Sum(overview.EntriesIn));
        Assert.All(Enumerable.Range(0, overview.Columns), column =>
            Assert.Equal(overview.CentreOf(column), overview[column, 0] / overview.EntriesIn(column)));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    [InlineData(64)]
    public void MetersShowTheLevelAndFitAnyUsableWidth(int bands)
    {
        var tracker = new EnvelopeTracker { Bands = { Value = bands } };
        tracker.Prepare(new(48_000, 1));
        var monitor = new EnvelopeMonitor(tracker);
        monitor.Observe([.. Enumerable.Repeat(new EnvelopePoint(0, 0.1f, 0.05f, 0.2f), bands)]);
        var meter = new EnvelopeMeter(monitor);

        for (int width = 100; width > 0; width--)
        {
            string[] lines =
                [.. meter.Draw(width).Select(line => string.Concat(line.Pieces.Select(piece => piece.Text)))];
            Assert.Contains("-20.0 dB", lines[^1]);
            Assert.All(lines, line => Assert.InRange(line.Length, 1, Math.Max(width, 24)));
        }
    }

    [Fact]
    public void NamesLoseOnlyWhatCouldCommandATerminal() =>
        Assert.Equal("é 音 🎵 ?[2J???", Wording.Printable("é 音 🎵 \e[2J\u009B\u202E\uD800"));

    [Fact]
    public void ALoginCommandStaysOneArgumentWhateverItsPath() =>
        Assert.Equal("\"/a b/100%%/\\\\$x\\\\\"\\\\\\\\\"", Launcher.Quote("/a b/100%/$x\"\\"));
}

using System.Text.Json;
using System.Xml.Linq;
using PadRealtime.Engine;
using PadRealtime.IO;
using PadRealtime.Tests.Shared;

namespace PadRealtime.Host.Tests;

public sealed class TrackTests : IDisposable
{
    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Fact]
    public void AnOffsetIsNotHeardAsLevelEvenInTheFirstRows()
    {
        _work.WriteWav("offset.wav", [.. Workspace.Steps(Workspace.SampleRate / 2).Select(x => x + 0.05f)]);

        double[][] rows = Workspace.Rows(_work.Run("track offset.wav -o -").Succeeded().Text);

        Assert.All(rows, row => Assert.InRange(row[1], 0, 1.6 * Workspace.Quiet));
    }

    [Fact]
    public void RowsFollowTheEnvelopeOnTheInputsClock()
    {
        string csv = _work.Run("track in.wav -o -").Succeeded().Text;
        double[][] rows = Workspace.Rows(csv);

        Assert.StartsWith("time,envelope,lower,upper\n", csv);
        Assert.Equal(Enumerable.Range(0, 100).Select(row => row / 100.0), rows.Select(row => row[0]));
        Assert.All(rows, row => Assert.InRange(row[1], row[2], row[3]));
        Assert.All(rows[5..47], row => Assert.InRange(row[1] / Workspace.Quiet, 0.7, 1.3));
        Assert.All(rows[53..95], row => Assert.InRange(row[1] / Workspace.Loud, 0.7, 1.3));
    }

    [Fact]
    public void APipeInAGermanLocaleAtAnotherBlockSizeGivesTheSameTable()
    {
        Dictionary<string, string> german = new() { ["LC_ALL"] = "de_DE.UTF-8", ["LANG"] = "de_DE.UTF-8" };

        Outcome file = _work.Run("track in.wav -o out.csv --timescale 12.5").Succeeded();
        byte[] wav = File.ReadAllBytes(_work["in.wav"]);
        Outcome pipe = _work.Run("track - -o - --timescale 12.5 --block 37", wav, german);

        Assert.Empty(file.Output);
        Assert.Equal(_work.ReadText("out.csv"), pipe.Succeeded().Text);
    }

    [Fact]
    public void BandsNameTheirColumnsAndGiveUnitCarriers()
    {
        _work.WriteWav("stereo.wav", Workspace.Steps(2 * Workspace.SampleRate), channels: 2, SampleEncoding.Pcm16);

        string csv = _work.Run("track stereo.wav -o - --bands 3 --carrier carrier.wav").Succeeded().Text;
        (float[] carriers, StreamFormat format, SampleEncoding encoding) = _work.ReadWav("carrier.wav");

        Assert.Matches(@"^time(,envelope_(\d+),lower_\2,upper_\2){3}\n", csv);
        Assert.Equal((new StreamFormat(Workspace.SampleRate, 6), SampleEncoding.Float32), (format, encoding));
        Assert.Equal(6 * Workspace.SampleRate, carriers.Length);
        Assert.InRange(Math.Sqrt(carriers.Average(sample => sample * sample)), 0.8, 1.2);
    }

    [Fact]
    public void AGapHidesWhatIsInItAndWidensTheInterval()
    {
        float[] damaged = Workspace.Steps(Workspace.SampleRate);
        damaged.AsSpan(3200, 320).Fill(0.9f);
        _work.WriteWav("damaged.wav", damaged);

        Outcome outcome = _work.Run("track damaged.wav -o - --gaps 0.19-0.23,200-230").Succeeded();
        double[][] rows = Workspace.Rows(outcome.Text);

        Assert.InRange(rows[21][1] / Workspace.Quiet, 0.5, 2);
        Assert.True(rows[21][3] / rows[21][2] > 1.2 * rows[10][3] / rows[10][2]);
        Assert.Contains("before the gap at 200 s", outcome.Error);
    }

    [Fact]
    public void WithoutOutputsItSummarisesAndSaysHowToGetTheData()
    {
        Outcome outcome = _work.Run("track in.wav --timescale auto").Succeeded();

        Assert.Empty(outcome.Output);
        Assert.Matches(@"(?s)in\.wav: 1 s.*peak -(1[89]|20)\.\d dBFS.*time-scale found.*-o ", outcome.Error);
    }

    [Fact]
    public void StatisticsKeepTheirKeys()
    {
        _work.Run("track in.wav --seconds 0.5 --block 64 --stats stats.json").Succeeded();
        static Dictionary<string, double> Read(string json) =>
            JsonSerializer.Deserialize<Dictionary<string, double>>(json)!;
        Dictionary<string, double> statistics = Read(_work.ReadText("stats.json"));

        // Only the times differ from one run to the next.
        Assert.All(Read(Kept.Text("Kept/statistics1.json")), kept => Assert.Equal(
            kept.Value, statistics[kept.Key], kept.Key.EndsWith("_us", StringComparison.Ordinal) ? 1e9 : 0));
        Assert.InRange(statistics["block_p999_us"], statistics["block_median_us"], statistics["block_max_us"]);
    }

    [Theory]
    [InlineData("", "Envelope and its 95% interval")]
    [InlineData("--bands 8", "Envelopes of 8 bands")]
    [InlineData("--bands 2 --seconds 0.001 --gaps 0-1", "Envelopes of 2 bands")]
    public void ThePlotIsSvgWithTheFileNameAsText(string options, string caption)
    {
        const string Name = "@a_{b}^{c} & [red].wav";
        File.Move(_work["in.wav"], _work[Name]);

        _work.Run($"track \"{Name}\" --plot plot.svg {options}").Succeeded();
        string[] texts = [.. XDocument.Load(_work["plot.svg"]).Descendants().Select(element => element.Value)];

        Assert.Contains(Name, texts);
        Assert.Contains(caption, texts);
        Assert.DoesNotMatch(@"\b(NaN|Infinity)\b[ ,""]", _work.ReadText("plot.svg"));
    }

    [Fact]
    public void ATruncatedFileIsTrackedAsFarAsItGoes()
    {
        File.WriteAllBytes(_work["cut.wav"], File.ReadAllBytes(_work["in.wav"])[..^(2 * Workspace.SampleRate)]);

        Outcome outcome = _work.Run("track cut.wav -o -").Succeeded();

        Assert.Equal(50, Workspace.Rows(outcome.Text).Length);
        Assert.StartsWith("pad: cut.wav: ", outcome.Error);
    }

    [Fact]
    public void AClosedPipeEndsTheRunQuietly()
    {
        using PadProcess pad = _work.Start("track in.wav -o - --bands 32 --rate 2000");

        Assert.StartsWith("time,", pad.Output.ReadLine());
        pad.Output.Close();

        Assert.Empty(pad.Finish(readsOutput: false).Succeeded().Error);
    }

    [Fact]
    public void AClosedPipeNamesTheFilesThatItCost()
    {
        using PadProcess pad = _work.Start("track in.wav -o - --bands 32 --rate 2000 --plot plot.svg");

        pad.Output.ReadLine();
        pad.Output.Close();
        Outcome outcome = pad.Finish(readsOutput: false);

        Assert.Equal(1, outcome.ExitCode);
        Assert.Contains("not written: plot.svg", outcome.Error);
        Assert.Equal(["in.wav"], _work.FileNames);
    }

    [Fact]
    public void AClosedPipeEndsACaptureWithItsFiles()
    {
        using PadProcess pad = _work.Start("track - -o - --plot plot.svg");

        pad.Output.Close();
        pad.Input.Write(File.ReadAllBytes(_work["in.wav"]).AsSpan(0, 4000));
        pad.Input.Close();
        pad.Finish(readsOutput: false).Succeeded();

        Assert.Equal(["in.wav", "plot.svg"], _work.FileNames);
    }
}

using System.Globalization;
using System.Text.Json.Nodes;
using PadRealtime.Host.Commands.Tracking;
using PadRealtime.Tests.Shared;

namespace PadRealtime.Host.Tests;

public sealed class DemodulateTests : IDisposable
{
    private const int Rate = Workspace.SampleRate;

    private static readonly string Version1 = Kept.Text("Kept/demodulation1.json");

    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Theory]
    [InlineData("stepwise", true)]
    [InlineData("gppad1", true)]
    [InlineData("gppad2", true)]
    [InlineData("sppad", true)]
    [InlineData("spad", true)]
    [InlineData("slp", false)]
    [InlineData("convex", false)]
    [InlineData("hilbert", false)]
    public void EveryMethodFindsTheLevels(string method, bool hasInterval)
    {
        double[][] rows = Workspace.Rows(_work.Run($"demodulate in.wav --method {method} -o -").Succeeded().Text);

        Assert.Equal(Enumerable.Range(0, 100).Select(row => row / 100.0), rows.Select(row => row[0]));
        Assert.Equal(1, rows[10..40].Select(row => (float)row[1]).Rms() / Workspace.Quiet, 0.2);
        Assert.Equal(1, rows[60..90].Select(row => (float)row[1]).Rms() / Workspace.Loud, 0.2);
        Assert.All(rows, row => Assert.Equal(hasInterval, row[2] < row[1] && row[1] < row[3]));
    }

    [Fact]
    public void BandsHaveTheTrackersColumnsAndLevels()
    {
        _work.WriteWav("two.wav", Workspace.Steps(2 * Rate, Rate), channels: 2);
        string tracked = _work.Run("track two.wav --bands 3 --rate 30 -o -").Succeeded().Text;

        string found =
            _work.Run("demodulate two.wav --bands 3 --rate 30 -o - --carrier c.wav --plot p.svg").Succeeded().Text;

        Assert.Equal(tracked.Split('\n')[0], found.Split('\n')[0]);
        (double[][] expected, double[][] rows) = (Workspace.Rows(tracked), Workspace.Rows(found));
        Assert.Equal(expected.Select(row => row[0]), rows.Select(row => row[0]));
        Assert.Equal(1, rows[18..27].Average(row => row[7]) / expected[18..27].Average(row => row[7]), 0.05);
        (float[] carriers, Engine.StreamFormat format, _) = _work.ReadWav("c.wav");
        Assert.Equal((6, 6 * Rate), (format.Channels, carriers.Length));
        Assert.Equal(1, carriers.Rms(), 0.15);
        Assert.Contains("Envelopes of 3 bands", _work.ReadText("p.svg"));
    }

    [Fact]
    public void TheSpectraShowTheCarrierAndTheModulator()
    {
        float[] envelope = Signals.Make(2 * Rate, i => 0.1 + (0.05 * Math.Sin(2 * Math.PI * 5 * i / Rate)));
        _work.WriteWav("am.wav", envelope.Times(Signals.BandNoise(2 * Rate, 2000, 500, Rate, seed: 1)));

        string[] lines = _work.Run("demodulate am.wav --method sppad --spectra -").Succeeded().Text.Split('\n');

        double[][] Rows(string name) => [.. lines.Select(line => line.Split(',')).Where(cells => cells[0] == name)
            .Select(cells => cells[1..].Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)).ToArray())];
        double[][] carrier = Rows("carrier");
        Assert.Equal("spectrum,hz,density", lines[0]);
        Assert.Equal(2000, carrier.MaxBy(row => row[1])![0], 400.0);
        Assert.Equal(1, carrier.Sum(row => row[1]) * carrier[1][0], 0.25);
        Assert.Equal(5, Rows("modulator").Where(row => row[0] > 1).MaxBy(row => row[1])![0], 0.5);
    }

    [Fact]
    public void AGapWidensTheIntervalAndNoiseIsLeftOut()
    {
        double[][] rows = Workspace.Rows(_work.Run(
            "demodulate - -o - --timescale 20 --gaps 0.7-0.8 --noise-rms 0.008",
            File.ReadAllBytes(_work["in.wav"])).Succeeded().Text);

        Assert.InRange(rows[75][3] / rows[75][2], 2 * rows[60][3] / rows[60][2], 1e6);
        Assert.Equal(0.006, rows[10..40].Average(row => row[1]), 0.001);
    }

    [Fact]
    public void SavedParametersGiveTheSameRowsAndAreNotLearntAgain()
    {
        string learnt = _work.Run("demodulate in.wav --bands 2 -o - --save-parameters p.json").Succeeded().Text;
        Assert.Equal(learnt, _work.Run("demodulate in.wav --parameters p.json -o -").Succeeded().Text);

        File.WriteAllText(_work["old.json"], Version1);
        _work.Run("demodulate in.wav --parameters old.json --save-parameters p.json").Succeeded();
        Assert.Equal(
            SavedParameters.Parse(Version1).Bands.Select(band => band.Parameters),
            SavedParameters.Parse(_work.ReadText("p.json")).Bands.Select(band => band.Parameters));
    }

    [Fact]
    public void TheKeptSampleOpensWhole()
    {
        var saved = SavedParameters.Parse(Version1);

        Assert.Equal(("gppad1", Rate, 0.002), (saved.Method, saved.SampleRate, saved.NoiseRms));
        Assert.Equal([(570, new(150, 0.5, 2.25, 0.0004, 0.125)), (3206, new(8, -1, 4, 0.00001, 0.5))], saved.Bands);
    }

    [Fact]
    public void AnOptionWinsOverTheFile()
    {
        File.WriteAllText(_work["old.json"], Version1);

        JsonNode saved = JsonNode.Parse(_work.Run(
            "demodulate in.wav --parameters old.json --bands 3 --method slp --save-parameters -").Succeeded().Text)!;

        Assert.Equal(("slp", 0.002), ((string)saved["method"]!, (double)saved["noise_rms"]!));
        Assert.Equal([150, 150, 8], saved["bands"]!.AsArray().Select(band => (double)band!["timescale_ms"]!));
    }

    [Theory]
    [InlineData("", "--bands 2 --timescale 150 --noise-rms 0.002")]
    [InlineData("--timescale 30 --bands 1 --noise-rms 0", "--timescale 30")]
    public void TheTrackerTakesSavedParameters(string options, string equivalent)
    {
        File.WriteAllText(_work["old.json"], Version1);

        Assert.Equal(
            _work.Run($"track in.wav -o - {equivalent}").Succeeded().Text,
            _work.Run($"track in.wav -o - --parameters old.json {options}").Succeeded().Text);
    }

    [Theory]
    [InlineData("\"version\": 1", "\"version\": 2", "newer release")]
    [InlineData("\"variance\": 4", "\"variance\": -4", "bands[1].variance")]
    [InlineData("gppad1", "magic", "method must be one of")]
    [InlineData("gppad1", "spad", "means something else")]
    public void UnusableParametersAreRefused(string good, string bad, string cause)
    {
        File.WriteAllText(_work["p.json"], Version1.Replace(good, bad));

        _work.AssertRefused("track in.wav --parameters p.json", 1, cause);
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(0.3, 1)]
    [InlineData(0.3, 2)]
    public void SilenceAndAConstantHaveNoEnvelope(double value, int bands)
    {
        _work.WriteWav("flat.wav", Signals.Make(Rate, _ => value));

        Outcome outcome = _work.Run($"demodulate flat.wav -o - --bands {bands} --plot p.svg").Succeeded();

        Assert.Contains("silent or constant", outcome.Error);
        Assert.All(Workspace.Rows(outcome.Text), row => Assert.Equal(0, row[1..].Max()));
        Assert.Contains("no parameters to save", _work.Run("demodulate flat.wav --save-parameters p.json").Error);
    }

    [Theory]
    [InlineData("--seconds 0.001 --gaps 0-0.0005", 1, "at least 16 samples")]
    [InlineData("--spectra s.csv", 2, "needs --method sppad")]
    [InlineData("--method hilbert --save-parameters p.json", 2, "learns nothing")]
    [InlineData("--plot no/such.svg", 1, "no such folder")]
    public void ARefusalLeavesNoFile(string options, int exitCode, string cause) =>
        _work.AssertRefused($"demodulate in.wav -o out.csv {options}", exitCode, cause);
}

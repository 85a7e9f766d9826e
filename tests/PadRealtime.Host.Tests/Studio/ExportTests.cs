using System.Net;
using System.Text.Json;
using System.Text.Json.Nodes;
using PadRealtime.IO;
using PadRealtime.Tests.Shared;
using static PadRealtime.Host.Tests.Studio.StudioProcess;

namespace PadRealtime.Host.Tests.Studio;

/// <summary>An export is the file that the command writes.</summary>
public sealed class ExportTests : IDisposable
{
    private const string Curves = "time,level\n0,-20\n1,0\n";

    private readonly Workspace _work = new();
    private readonly StudioProcess _studio;

    public ExportTests()
    {
        Directory.CreateDirectory(_work["tmp"]);
        _studio = new StudioProcess(_work, "--folder out", [new("TMPDIR", _work["tmp"])]);
    }

    [Fact]
    public void AFileIsExportedAsEachCommandWritesIt()
    {
        _work.WriteWav("take.wav", Workspace.Steps(3 * Workspace.SampleRate), encoding: SampleEncoding.Pcm16);
        File.WriteAllText(_work["curves.csv"], Curves);
        _studio.Do("POST files?name=take.wav", Bytes("take.wav"));
        _studio.Do("POST stages", "denoise");
        _studio.Do("PUT timeline/loop", "1-2");
        _studio.Do("PUT playing", "true");
        AssertSame(new { }, "denoise take.wav -o a.wav", "take-pad.wav");
        AssertSame(new { Format = "flac", Loudness = -23 }, "denoise take.wav --loudness -23 -o a.flac");
        AssertSame(new { Format = "mp3" }, "denoise take.wav -o a.mp3");
        AssertSame(new { What = "activity" }, "denoise take.wav --activity a.csv", "take-activity.csv");
        AssertSame(new { Repair = true }, "run take.wav --chain repair|denoise -o b.wav");

        _studio.Do("DELETE stages");
        _studio.Do("POST stages", "track bands=4");
        AssertSame(new { What = "rows" }, "track take.wav --bands 4 -o b.csv");
        AssertSame(new { What = "rows", Format = "npy" }, "track take.wav --bands 4 -o b.npy");
        AssertSame(new { What = "onsets" }, "track take.wav --bands 4 --onsets c.csv");
        AssertSame(new { What = "onsets", Format = "mid" }, "track take.wav --bands 4 --midi c.mid");

        _studio.Do("POST stages", "gain");
        AssertSame(new { Curves }, "run take.wav --chain gain --automate curves.csv -o c.wav");
    }

    [Fact]
    public void AGeneratorIsExportedAtALengthAsALoopOrAsVariations()
    {
        _studio.Do("PUT input/silence");
        _studio.Do("POST stages", "texture preset=fire");
        AssertSame(new { Seconds = 2 }, "texture play fire --seconds 2 -o a.wav");
        AssertSame(new { Seconds = 2, Loop = true }, "texture play fire --seconds 2 --loop -o b.wav");
        AssertSame(new { Seconds = 1, Count = 3 }, "texture play fire --seconds 1 --seed 3 -o c.wav");
        Assert.Equal(5, Directory.GetFiles(_work["out"]).Length);
    }

    [Fact]
    public void AVideoKeepsItsPictureAndItsTitle()
    {
        _work.Ffmpeg("-f lavfi -i testsrc=d=1:s=64x64 -i in.wav -metadata title=Mine film.mp4");
        _studio.Do("POST files?name=film.mp4", Bytes("film.mp4"));
        _studio.Do("POST stages", "denoise keep=speech");

        Assert.Equal("mp4", (string?)_studio.State["timeline"]!["ownFormat"]);
        AssertSame(new { Format = "mp4" }, "denoise film.mp4 --keep speech -o clean.mp4");
        Assert.All(["vide", "Mine"], word => Assert.Contains(word, _work.ReadText("clean.mp4")));
    }

    [Fact]
    public void ASideChainIsHeardInTimeAndExported()
    {
        const int Rate = Workspace.SampleRate;
        _work.WriteWav("bed.wav", [.. Signals.Tone(3 * Rate, 500, Rate).Select(sample => 0.1f * sample)]);
        _work.WriteWav("voice.wav", [.. new float[2 * Rate], .. Signals.Tone(Rate, 900, Rate).Select(x => 0.2f * x)]);
        _studio.Do("POST files?name=bed.wav", Bytes("bed.wav"));
        _studio.Do("POST stages", "envelope amount=20");
        _studio.Do("PUT side-chain?name=voice.wav", Bytes("voice.wav"));
        _studio.Do("PUT timeline/position", 1.5);
        File.WriteAllText(_work["setup.json"], _studio.Do("GET setup"));

        float[] take = _work.ReadWav($"out/{_studio.Record(1.2)}").Samples;

        Assert.Equal(-20, Signals.Decibels(take[12_000..15_000].Rms() / take[3000..6000].Rms()), 1.5);
        AssertSame(new { }, "run bed.wav --setup setup.json --side-chain voice.wav -o a.wav");
    }

    [Theory]
    [InlineData("{}", "needs a length")]
    [InlineData("""{"seconds": 1e9}""", "at most 14400 s")]
    [InlineData("""{"seconds": 1, "format": "x/../y.wav"}""", "cannot be written as")]
    [InlineData("""{"seconds": 1, "format": "csv"}""", "cannot be written as 'csv'")]
    [InlineData("""{"seconds": 1, "what": "rows"}""", "needs a track stage")]
    [InlineData("""{"seconds": 1, "count": 2}""", "no stage has a seed")]
    [InlineData("""{"seconds": 1, "curves": "time,pitch\n0,1"}""", "no parameter 'pitch'")]
    public void AnOrderThatCannotBeMetSaysWhyAndWritesNothing(string order, string cause)
    {
        (HttpStatusCode status, string text) = _studio.Try("POST exports", order);

        Assert.Contains(cause, text, StringComparison.Ordinal);
        Assert.Equal(HttpStatusCode.BadRequest, status);
        Assert.Empty(Directory.GetFiles(_work["out"]));
    }

    [Fact]
    public void ClippingIsReported()
    {
        _work.WriteWav("take.wav", Workspace.Steps(Workspace.SampleRate), encoding: SampleEncoding.Pcm16);
        _studio.Do("POST files?name=take.wav", Bytes("take.wav"));
        _studio.Do("POST stages", "gain level=30");

        Assert.Matches(@"\[""\d+ samples clipped at full scale in take-pad.wav", _studio.Do("POST exports", "{}"));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task AnExportThatIsCutShortLeavesNoFile(bool endsTheStudio)
    {
        _studio.Do("POST files?name=in.wav", Bytes("in.wav"));
        _studio.Do("POST stages", "texture");
        using var cancel = new CancellationTokenSource();
        Task export = _studio.Client.PostAsync(
            "api/exports?job=long", new StringContent("""{"seconds": 14000, "format": "flac"}"""), cancel.Token);
        WaitUntil(() => (double?)JsonNode.Parse(_studio.Do("GET jobs/long")) is > 0 and < 1);

        if (!endsTheStudio)
        {
            await cancel.CancelAsync();
            WaitUntil(() => _studio.Do("GET jobs/long") == "null");
            Assert.Empty(Directory.GetFiles(_work["out"]));
        }

        _studio.Interrupt();
        await Assert.ThrowsAnyAsync<Exception>(() => export);
        Assert.EndsWith(".json", Assert.Single(Directory.GetFiles(_work["out"])), StringComparison.Ordinal);
        Assert.Empty(Directory.GetDirectories(_work["tmp"], "pad-*"));
    }

    public void Dispose()
    {
        _studio.Dispose();
        _work.Dispose();
    }

    private byte[] Bytes(string name) => File.ReadAllBytes(_work[name]);

    /// <summary>The command's last word is the file to compare with.</summary>
    private void AssertSame(object order, string command, string? name = null)
    {
        JsonNode answer = JsonNode.Parse(_studio.Do("POST exports", JsonSerializer.Serialize(order)))!;
        _work.Run(command).Succeeded();

        using HttpResponseMessage file = _studio.Client.Send(new(HttpMethod.Get, $"api/exports/{answer["number"]}"));
        using var content = new MemoryStream();
        file.Content.CopyTo(content, null, default);
        Assert.True(Bytes(command.Split(' ')[^1]).SequenceEqual(content.ToArray()), command);
        Assert.Equal(name ?? (string?)answer["name"], (string?)answer["name"]);
    }
}

using System.Net;
using System.Net.WebSockets;
using System.Text.Json.Nodes;
using PadRealtime.Tests.Shared;

namespace PadRealtime.Host.Tests.Studio;

/// <summary>The studio through its routes, which these tests keep as they were released.</summary>
public sealed class StudioSessionTests : IDisposable
{
    private const int Rate = Workspace.SampleRate;

    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Fact]
    public async Task ATakeIsWhatPadRunMakesOfTheSetUpWhileAPageIsStuck()
    {
        using var studio = new StudioProcess(_work);
        studio.Do("POST files?name=in.wav", Bytes("in.wav"));
        studio.Do("POST stages", "gain | denoise reduction=30 | track");
        studio.Do("PUT stages/1/parameters", "level=-6");
        studio.Do("PUT stages/1/place", 1);
        studio.Do("PUT stages/2/models/profile?name=noise.wav", Bytes("in.wav"));

        // One page asks for frames and reads none, and another vanishes.
        using ClientWebSocket stuck = await studio.Connect(), closed = await studio.Connect();
        for (int i = 0; i < 200; i++)
        {
            await stuck.SendAsync("next"u8.ToArray(), WebSocketMessageType.Text, true, default);
        }

        closed.Abort();
        string take = studio.Record(1.2);
        File.WriteAllText(_work["setup.json"], studio.Do("GET setup"));
        _work.Run("run in.wav -o out.wav --setup setup.json").Succeeded();

        // The studio loops the file, which the last moments look ahead into.
        Assert.Equal(_work.ReadWav("out.wav").Samples[..^1000], _work.ReadWav(take).Samples[..(Rate - 1000)]);
        Assert.Equal(Bytes(take), await studio.Client.GetByteArrayAsync("api/takes/1"));
    }

    [Fact]
    public void APresetSetUpPlaysInPadRunWithNoInput()
    {
        using var studio = new StudioProcess(_work);
        studio.Do("PUT input/preset", "fire");
        studio.Do("POST stages", "envelope depth=2");
        string take = studio.Record(0.5);
        File.WriteAllText(_work["setup.json"], studio.Do("GET setup"));

        _work.Run("run --setup setup.json -o out.wav --seconds 0.5").Succeeded();

        (float[] played, var format, _) = _work.ReadWav("out.wav");
        Assert.Equal((48_000, 2), (format.SampleRate, format.Channels));
        Assert.InRange(Signals.Snr(_work.ReadWav(take).Samples[..30_000], played[..30_000]), 60, 200);
    }

    [Fact]
    public void EditingTheChainKeepsTheTakeGoingAndCtrlCFinishesIt()
    {
        _work.WriteWav("steady.wav", Signals.Make(Rate, _ => 0.5));
        using var studio = new StudioProcess(_work, "--folder takes");
        studio.Do("POST files", Bytes("steady.wav"));
        studio.Do("PUT recording", "true");
        foreach ((string route, string body) in new[]
            {
                ("POST stages", "track lag=100 | gain level=-20"), ("PUT bypass", "true"), ("PUT bypass", "false"),
                ("PUT stages/2/parameters", "level=-40"), ("DELETE stages/2", ""), ("POST undo", ""),
            })
        {
            studio.Hear(0.3);
            studio.Do(route, body);
        }

        studio.Hear(0.3);
        Assert.Equal(0, (int)studio.Get("statistics")["allocated_bytes"]!);
        Assert.Contains("recorded", studio.Interrupt().Error);

        float[] take = _work.ReadWav(Directory.GetFiles(_work["takes"], "*.wav").Single()).Samples;
        double[] held = [.. take.Zip(take[1..]).Where(pair => pair.First == pair.Second)
            .Select(pair => Math.Round(Signals.Decibels(pair.First / 0.5)))];
        Assert.Equal([0, -20, 0, -20, -40, 0, -40], held.Where((level, i) => i == 0 || level != held[i - 1]));
    }

    [Fact]
    public void WhatTheDenoiserLearnsSurvivesEditsAndIsKeptAtTheEnd()
    {
        using (var studio = new StudioProcess(_work))
        {
            studio.Do("PUT input/preset", "rain");
            studio.Do("POST stages", "denoise");
            Assert.Contains("press Play first", studio.Try("PUT stages/1/parameters", "learn=on").Text);
            studio.Do("PUT playing", "true");
            studio.Do("PUT stages/1/parameters", "learn=on reduction=25");
            studio.Hear(0.6);
            studio.Do("PUT stages/1/parameters", "learn=off");
            studio.Do("POST stages", "gain");
            studio.Do("POST undo");
            studio.Do("PUT stages/1/parameters", "lag=20");
            Assert.Contains("kept the unsaved set-up", studio.Interrupt().Error);
        }

        using var again = new StudioProcess(_work, _work.FileNames.Single(name => name.EndsWith(".json", default)));
        JsonNode stage = Assert.Single(again.State["stages"]!.AsArray())!;
        Assert.Equal("learnt from the input", (string?)stage["models"]!["profile"]!["name"]);
        Assert.Equal((25, 20), (again.Value(0, "reduction"), again.Value(0, "lag")));
        Assert.DoesNotContain("kept", again.Interrupt().Error);
    }

    [Fact]
    public void NoModelIsLostToLearningOrToOpeningASetUp()
    {
        using var studio = new StudioProcess(_work);
        string empty = studio.Do("GET setup");
        studio.Do("POST files?stage=denoise&name=noise.wav", Bytes("in.wav"));
        studio.Do("PUT playing", "true");
        studio.Do("PUT stages/1/parameters", "learn=on");
        studio.Hear(0.4);
        studio.Do("PUT stages/1/parameters", "learn=off");
        studio.Do("POST undo");

        studio.Do("POST files", empty);

        Assert.Contains("noise.wav", _work.ReadText(_work.FileNames.Single(name => name.EndsWith(".json", default))));
    }

    [Fact]
    public void AFreezeOutlivesEditsAndOneWithNothingStoredIsReleased()
    {
        using var studio = new StudioProcess(_work);
        studio.Do("PUT input/preset", "rain");
        studio.Do("POST stages", "resynth freeze=on");
        studio.Do("PUT playing", "true");
        Assert.Equal(0, studio.Value(0, "freeze"));
        studio.Hear(1.5);
        studio.Do("PUT stages/1/parameters", "freeze=on");
        StudioProcess.WaitUntil(() => studio.Do("GET setup").Contains("padrealtime.freeze"));

        studio.Do("POST stages", "gain");
        studio.Do("PUT input/silence");
        File.WriteAllText(_work["setup.json"], studio.Do("GET setup"));
        _work.Run("run --setup setup.json -o out.wav --seconds 0.5").Succeeded();

        Assert.InRange(_work.ReadWav(studio.Record(0.3)).Samples.Rms(), 0.003, 0.3);
        Assert.InRange(_work.ReadWav("out.wav").Samples.Rms(), 0.003, 0.3);
    }

    [Fact]
    public void ADrawnExcitationShapesTheSoundAndPeaksAsTheLearntOneDoes()
    {
        _work.WriteWav("hit.wav", Signals.Make(Rate / 2, i => 0.2 * Math.Exp(-40.0 * i / Rate) * Math.Sin(0.4 * i)));
        using var studio = new StudioProcess(_work);
        studio.Do("POST files?stage=modal&name=hit.wav", Bytes("hit.wav"));
        double learntPeak = _work.ReadWav(studio.Record(0.2)).Samples.Max();
        studio.Do("PUT stages/1/drawing", """{"seconds": 0.8, "forces": [0, 0.25, 0, 1]}""");

        float[] sound = _work.ReadWav(studio.Record(0.9)).Samples;
        double PeakAt(double seconds) => sound.Skip((int)(96_000 * seconds)).Take(2000).Max();
        Assert.Equal(0, PeakAt(0.15));
        Assert.Equal(0.25, PeakAt(0.37) / learntPeak, 0.02);
        Assert.Equal(0, PeakAt(0.57), 0.001);
        Assert.Equal(1, PeakAt(0.77) / learntPeak, 0.08);
        Assert.Equal(0.25, (double)studio.Get("stages/1/drawing")["forces"]![70]!, 0.001);

        File.WriteAllText(_work["hit.json"], studio.Do("GET stages/1/models/model"));
        File.WriteAllText(_work["drawn.csv"], studio.Do("GET stages/1/models/excitation"));
        _work.Run("modal play hit.json --excite drawn.csv -o out.wav").Succeeded();
        Assert.Equal(sound.Max(), _work.ReadWav("out.wav").Samples.Max(), 1e-4);
    }

    [Fact]
    public void ATextureCanBeLearntWithGrains()
    {
        using var studio = new StudioProcess(_work);
        studio.Do("POST stages", "texture");
        studio.Do("PUT stages/1/models/model?name=in.wav&grains=true", Bytes("in.wav"));
        Assert.True(Textures.TextureModel.Parse(studio.Do("GET stages/1/models/model")).HasGrains);
    }

    [Fact]
    public void KeptPointsAreRecalledHereAndByPadLandscape()
    {
        using var studio = new StudioProcess(_work);
        studio.Do("POST stages", "landscape x=0.25 y=0.75");
        studio.Do("POST stages/1/points", "a \"hinge\"");
        studio.Do("PUT stages/1/parameters", "x=0.9 y=0.1");
        studio.Do("POST stages/1/points", "");
        studio.Do("POST stages/1/points", "");
        studio.Do("DELETE stages/1/points", "point 1");
        studio.Do("PUT stages/1/points", "a \"hinge\"");

        Assert.Equal((0.25, 0.75), (studio.Value(0, "x"), studio.Value(0, "y")));
        Assert.Contains("already", studio.Try("POST stages/1/points", "glass").Text);
        JsonArray glass = studio.Get("stages/1/map")["landmarks"]![2]!["spikes"]!.AsArray();
        Assert.Equal(780, glass.Select(spike => (double)spike!["hertz"]!).Order().ElementAt(32), 40.0);
        File.WriteAllText(_work["mine.json"], studio.Do("GET stages/1/models/model"));
        Assert.EndsWith(
            "preset\t0.25,0.75\ta \"hinge\"\npreset\t0.9,0.1\tpoint 2\n",
            _work.Run("landscape mine.json --list").Succeeded().Text);
    }

    [Fact]
    public void ARefusalNamesItsCauseAndChangesNothing()
    {
        _work.WriteWav("silent.wav", new float[Rate]);
        _work.WriteWav("long.wav", Workspace.Steps(11 * Rate));
        using var studio = new StudioProcess(_work);
        studio.Do("POST stages", "texture | modal");
        studio.Do("PUT stages/1/models/morph?example=fire");
        string texture = studio.Do("GET stages/1/models/morph"), before = studio.State.ToJsonString();

        foreach ((string route, object body, string cause) in new (string, object, string)[]
            {
                ("PUT stages/1/parameters", "level=3 speed=fast", "speed takes 0.1 to 10, not 'fast'"),
                ("PUT stages/9/parameters", "level=3", "no longer in the chain"),
                ("POST stages", string.Join('|', Enumerable.Repeat("gain", 15)), "at most 16 stages"),
                ("PUT input/preset", "hail", "no preset input 'hail'"),
                ("PUT speaker", "nonesuch", "no speaker called 'nonesuch'"),
                ("PUT playing", "maybe", "not a JSON boolean"),
                ("POST files?name=a.wav", "", "a.wav: it is empty"),
                ("POST files?name=a.json", "{\"format\": ", "a.json: it is not valid JSON"),
                ("POST files?name=a.json", """{"format": "padrealtime.setup", "version": 2}""", "a newer release"),
                ("POST files?name=a.json", """{"format": "padrealtime.spikes"}""", "no stage takes"),
                ("PUT stages/1/models/model?name=b.wav", Bytes("silent.wav"), "b.wav: it is silent"),
                ("PUT stages/2/models/model?name=c.wav", Bytes("long.wav"), "learns from at most 10 s"),
                ("PUT stages/2/models/model?name=d.json", texture, "d.json: it cannot be the stage's modal model"),
                ("PUT stages/2/drawing", """{"seconds": 1, "forces": [1]}""", "no model"),
                ("PUT stages/2/drawing", """{"seconds": 1e9}""", "a drawing is"),
                ("PUT stages/1/drawing", """{"seconds": 1, "forces": [1]}""", "no model"),
                ("POST stages/1/points", "", "a texture stage has no landscape"),
            })
        {
            (HttpStatusCode status, string text) = studio.Try(route, body);
            Assert.Contains(cause, text);
            Assert.Equal(HttpStatusCode.BadRequest, status);
        }

        Assert.Equal(before, studio.State.ToJsonString());
    }

    private byte[] Bytes(string name) => File.ReadAllBytes(_work[name]);
}

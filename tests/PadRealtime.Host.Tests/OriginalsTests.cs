using System.Runtime.Versioning;

namespace PadRealtime.Host.Tests;

/// <summary>A file is replaced only by a complete result that holds all else that it held.</summary>
public sealed class OriginalsTests : IDisposable
{
    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Theory]
    [InlineData("denoise", "wav")]
    [InlineData("repair", "flac")]
    [InlineData("run --chain denoise", "ogg")]
    public void AnInputThatIsCutShortIsNotReplaced(string command, string extension)
    {
        _work.Ffmpeg($"-stream_loop 4 -i in.wav whole.{extension}");
        byte[] whole = File.ReadAllBytes(_work[$"whole.{extension}"]), cut = whole[..(whole.Length * 2 / 3)];
        File.WriteAllBytes(_work[$"cut.{extension}"], cut);

        Outcome outcome = _work.Run($"{command} cut.{extension} -o cut.{extension}");

        Assert.Equal(1, outcome.ExitCode);
        Assert.Contains($"cut.partial.{extension}", outcome.Error);
        Assert.Equal(cut, File.ReadAllBytes(_work[$"cut.{extension}"]));
        Assert.NotEmpty(_work.Decode($"cut.partial.{extension}"));
    }

    [Fact]
    public void APipeThatIsCutShortGoesBesideAFileThatExists()
    {
        byte[] whole = File.ReadAllBytes(_work["in.wav"]);

        Assert.Equal(1, _work.Run("denoise - -o in.wav", whole[..(whole.Length / 2)]).ExitCode);

        Assert.Equal(whole, File.ReadAllBytes(_work["in.wav"]));
        Assert.InRange(_work.ReadWav("in.partial.wav").Samples.Length, 7900, 8000);
    }

    [Theory]
    [InlineData("echo 'out of luck' >&2; exit 1", 1)]
    [InlineData("echo 'out of luck' >&2; kill -9 $$", 1)]
    [InlineData("echo 'only a remark' >&2", 0)]
    [UnsupportedOSPlatform("windows")]
    public void FfmpegIsJudgedByItsExitCode(string ending, int exitCode)
    {
        _work.Ffmpeg("-i in.wav talk.m4a");
        byte[] before = File.ReadAllBytes(_work["talk.m4a"]);
        string path = Environment.GetEnvironmentVariable("PATH")!;
        string folder = Directory.CreateDirectory(_work["bin"]).FullName;
        File.WriteAllText($"{folder}/ffmpeg", $"#!/bin/sh\nPATH='{path}' ffmpeg \"$@\"\n{ending}\n");
        File.SetUnixFileMode($"{folder}/ffmpeg", UnixFileMode.UserRead | UnixFileMode.UserExecute);

        Outcome outcome =
            _work.Run("denoise talk.m4a -o talk.m4a", environment: new() { ["PATH"] = $"{folder}:{path}" });

        Assert.True(exitCode == outcome.ExitCode, outcome.Error);
        Assert.Equal(exitCode != 0, outcome.Error.Contains("out of luck"));
        Assert.Equal(exitCode != 0, before.SequenceEqual(File.ReadAllBytes(_work["talk.m4a"])));
    }

    [Fact]
    public void AnOriginalThatNobodyNamedIsSpared()
    {
        _work.Ffmpeg("-i in.wav x.flac");
        _work.Ffmpeg("-i in.wav x.wav");

        _work.AssertRefused("denoise x.flac -o ./", 1, "may be an original");
    }

    [Fact]
    public void PresetsThatAreSavedAtOnceAreAllKept()
    {
        _work.Run("landscape workshop --write map.json").Succeeded();
        string[] names = ["alpha", "bravo", "charlie", "delta"];

        foreach (PadProcess pad in Array.ConvertAll(names, name => _work.Start($"landscape map.json --save {name}")))
        {
            using (pad)
            {
                pad.Finish().Succeeded();
            }
        }

        Assert.All(names, name => Assert.Contains(name, _work.ReadText("map.json")));
        Assert.Equal(["in.wav", "map.json"], _work.FileNames);
    }
}

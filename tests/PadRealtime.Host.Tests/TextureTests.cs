using System.Text;
using System.Text.Json;
using PadRealtime.Engine;
using PadRealtime.IO;
using PadRealtime.Tests.Shared;
using PadRealtime.Textures;

namespace PadRealtime.Host.Tests;

public sealed class TextureTests : IDisposable
{
    private const int Rate = Workspace.SampleRate;

    private static readonly string Wind = TextureModel.Preset("wind").ToJson();

    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Fact]
    public void ARecordingIsLearntAndPlayedAtAnotherRate()
    {
        _work.WriteWav("hiss.wav", Signals.White(Rate, 1, rms: 0.05));
        _work.Run("texture learn hiss.wav -o hiss.json").Succeeded();
        _work.Run("texture play hiss.json -o out.wav --seconds 2 --sample-rate 44100 --stats stats.json").Succeeded();
        (float[] samples, StreamFormat format, SampleEncoding encoding) = _work.ReadWav("out.wav");

        Assert.Equal(
            (new StreamFormat(44_100, 2), SampleEncoding.Pcm24, 4 * 44_100), (format, encoding, samples.Length));
        Assert.Equal(0, Signals.Decibels(samples.Rms() / 0.05), 0.7);
        Assert.Equal(
            0, JsonDocument.Parse(_work.ReadText("stats.json")).RootElement.GetProperty("allocated_bytes").GetInt32());
    }

    [Fact]
    public void LearningSkipsAnyOpeningSilenceAndStopsAMinuteLater()
    {
        _work.WriteWav("late.wav", [.. new float[70 * Rate], .. Signals.White(80 * Rate, 1, rms: 0.05)]);
        Outcome outcome = _work.Run("texture learn late.wav -o late.json --stats stats.json").Succeeded();
        long frames = JsonDocument.Parse(_work.ReadText("stats.json")).RootElement.GetProperty("frames").GetInt64();
        float[] played = TextureSounds.Play(TextureModel.Parse(_work.ReadText("late.json")), 2, Rate);

        Assert.Contains("the first 60 s of sound in late.wav", outcome.Error);
        Assert.InRange(frames, 130 * Rate, 135 * Rate);
        Assert.Equal(0, Signals.Decibels(played.Rms() / 0.05), 0.7);
    }

    [Fact]
    public void AChainMorphsAsPlayingDoes()
    {
        _work.Run("run in.wav -o chained.wav --chain \"texture preset=fire amount=0.5\" --morph waves").Succeeded();
        _work.Run("texture play fire -o out.wav --morph waves --amount 0.5 --seconds 1 --channels 1 "
            + $"--sample-rate {Rate}").Succeeded();
        double agreement = Denoised.SiSdr(_work.ReadWav("out.wav").Samples, _work.ReadWav("chained.wav").Samples);
        Assert.InRange(agreement, 80, double.PositiveInfinity);
    }

    [Fact]
    public void AMorphThatCannotBeHeardIsPointedOut() => Assert.Contains(
        "--morph is not heard", _work.Run("texture play rain -o out.wav --seconds 0.1 --morph fire").Succeeded().Error);

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    public void AModelFromAWindowsEditorPlaysTheSame(string encodingName, bool isMarked)
    {
        var encoding = Encoding.GetEncoding(encodingName);
        byte[] text = encoding.GetBytes(Wind.ReplaceLineEndings("\r\n"));
        File.WriteAllBytes(_work["w.json"], [.. isMarked ? encoding.Preamble : [], .. text]);
        _work.Run("texture play w.json -o out.wav --seconds 0.5 --seed 9 --channels 1 --sample-rate 16000").Succeeded();
        float[] expected = TextureSounds.Play(TextureModel.Preset("wind"), 0.5, Rate, "seed=9");
        Assert.InRange(Denoised.SiSdr(expected, _work.ReadWav("out.wav").Samples), 80, double.PositiveInfinity);
    }

    [Fact]
    public void APipeIsEndlessUntilItsReaderLeaves() => Assert.Equal(
        20_000_000,
        _work.RunFromShell("\"$@\" | head -c 20000000", "texture play rain -o -").Succeeded().Output.Length);

    [Fact]
    public void AFrozenFileGoesOnAfterItsSoundStopsAndAChainGivesTheSame()
    {
        _work.WriteWav("stops.wav", [.. Signals.White(2 * Rate, 2, rms: 0.05), .. new float[3 * Rate]]);
        _work.Run("resynth stops.wav -o out.wav --freeze-at 1.9 --texture stream").Succeeded();
        _work.Run("run stops.wav -o chained.wav --block 37 --chain \"resynth freeze-at=1.9\" --texture stream")
            .Succeeded();
        float[] output = _work.ReadWav("out.wav").Samples;

        Assert.Equal(5 * Rate, output.Length);
        Assert.Equal(0, Signals.Decibels(output[^Rate..].Rms() / 0.05), 2.0);
        Assert.Equal(output, _work.ReadWav("chained.wav").Samples);
    }

    [Theory]
    [InlineData("texture", 2, "learn or play")]
    [InlineData("texture learn silence.wav -o kept", 1, "silence.wav: it is silent")]
    [InlineData("texture learn in.wav -o kept --seconds 0.3", 1, "in.wav: it has less than half a second")]
    [InlineData("texture learn in.wav -o in.wav", 2, "overwrite the input")]
    [InlineData("texture play snow -o kept", 1, "snow: no such file or preset; the presets are rain, fire")]
    [InlineData("texture play in.wav -o kept", 1, "in.wav: not a usable texture model")]
    [InlineData("texture play newer.json -o kept", 1, "newer.json: not a usable texture model: version 7")]
    [InlineData("texture play huge.json -o kept", 1, "huge.json: too large")]
    [InlineData("texture play kept -o kept", 2, "overwrite the input")]
    [InlineData("texture play rain -o kept --amount 0.5", 2, "--amount needs --morph")]
    [InlineData("texture play rain -o newer.json", 2, "this output is sound")]
    [InlineData("run in.wav -o kept --chain \"texture amount=1\"", 2, "amount needs --morph")]
    [InlineData("run in.wav -o kept --chain resynth --morph rain", 2, "--morph needs a texture stage")]
    [InlineData("resynth in.wav -o kept --texture kept", 2, "overwrite the texture")]
    [InlineData("run in.wav -o kept --chain gain --texture rain", 2, "--texture needs a resynth")]
    public void ARefusalNamesItsCauseAndChangesNoFile(string commandLine, int exitCode, string cause)
    {
        _work.WriteWav("silence.wav", new float[Rate]);
        File.WriteAllText(_work["kept"], Wind);
        File.WriteAllText(
            _work["newer.json"], Wind.Replace("\"version\": 2", "\"version\": 7", StringComparison.Ordinal));
        File.WriteAllText(_work["huge.json"], Wind + new string(' ', 20_000_000));
        _work.AssertRefused(commandLine, exitCode, cause);
    }
}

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
    [InlineData("resynth in.wav -o kept --texture kept", 2, "overwrite the texture")]
    [InlineData("run in.wav -o kept --chain gain --texture rain", 2, "--texture needs a resynth")]
    public void ARefusalNamesItsCauseAndChangesNoFile(string commandLine, int exitCode, string cause)
    {
        _work.WriteWav("silence.wav", new float[Rate]);
        File.WriteAllText(_work["kept"], Wind);
        File.WriteAllText(
            _work["newer.json"], Wind.Replace("\"version\": 1", "\"version\": 7", StringComparison.Ordinal));
        File.WriteAllText(_work["huge.json"], Wind + new string(' ', 3_000_000));
        Outcome outcome = _work.Run(commandLine);
        Assert.Contains(cause, outcome.Error);
        Assert.Equal((exitCode, Wind), (outcome.ExitCode, _work.ReadText("kept")));
    }
}

using System.Text.Json;
using PadRealtime.Denoising;
using PadRealtime.Engine;
using PadRealtime.IO;
using PadRealtime.Tests.Shared;

namespace PadRealtime.Host.Tests;

public sealed class DenoiseTests : IDisposable
{
    private const int Rate = Workspace.SampleRate;

    private static readonly float[] Hiss = Signals.White(3 * Rate, 1, rms: 0.01);

    private readonly Workspace _work = new();

    public DenoiseTests() => _work.WriteWav("hiss.wav", Hiss);

    public void Dispose() => _work.Dispose();

    [Fact]
    public void AFileKeepsItsShapeAndIsWhatTheLibraryGives()
    {
        _work.WriteWav("three.wav", Hiss, channels: 3, SampleEncoding.Pcm24);
        _work.Run("denoise three.wav -o out.wav --lag 12 --stats stats.json").Succeeded();
        (float[] samples, StreamFormat format, SampleEncoding encoding) = _work.ReadWav("out.wav");
        float[] expected = new Denoiser().With("lag=12").Run(_work.ReadWav("three.wav").Samples, Rate, 3);

        Assert.Equal(
            (new StreamFormat(Rate, 3), SampleEncoding.Pcm24, Hiss.Length), (format, encoding, samples.Length));
        Assert.InRange(Denoised.SiSdr(expected, samples), 80, double.PositiveInfinity);
        JsonElement statistics = JsonDocument.Parse(_work.ReadText("stats.json")).RootElement;
        Assert.Equal(191, statistics.GetProperty("latency_samples").GetInt32());
        Assert.Equal(0, statistics.GetProperty("allocated_bytes").GetInt32());
    }

    [Fact]
    public void TheResidualIsAFlagAndCompletesTheOutput()
    {
        _work.Run("denoise in.wav -o kept.wav").Succeeded();
        _work.Run("denoise --residual in.wav -o removed.wav").Succeeded();
        float[] sum = _work.ReadWav("kept.wav").Samples.Plus(_work.ReadWav("removed.wav").Samples);
        Assert.InRange(Denoised.SiSdr(_work.ReadWav("in.wav").Samples, sum), 110, double.PositiveInfinity);
    }

    [Fact]
    public void AProfileActsFromTheFirstSampleInTheCommandAndInAChain()
    {
        _work.Run("denoise hiss.wav -o alone.wav --profile hiss.wav").Succeeded();
        _work.Run("run hiss.wav -o chained.wav --profile hiss.wav --chain \"denoise | track bands=4\"").Succeeded();
        float[] output = _work.ReadWav("alone.wav").Samples;
        Assert.InRange(Signals.Decibels(0.01 / output[..(Rate / 4)].Rms()), 15, 19);
        Assert.Equal(output, _work.ReadWav("chained.wav").Samples);
    }

    [Fact]
    public void ManyFilesGoToAFolderAndABadOneStopsNothing()
    {
        File.WriteAllText(_work["notes.wav"], "not audio");
        Outcome outcome = _work.Run("denoise in.wav notes.wav absent.wav hiss.wav -o clean --reduction 9");
        _work.Run("denoise hiss.wav -o alone.wav --reduction 9").Succeeded();

        Assert.Equal(1, outcome.ExitCode);
        Assert.All((string[])["notes.wav", "absent.wav", "2 of 4"], text => Assert.Contains(text, outcome.Error));
        Assert.Equal(["hiss.wav", "in.wav"], Directory.GetFiles(_work["clean"]).Select(Path.GetFileName).Order());
        Assert.Equal(_work.ReadWav("alone.wav").Samples, _work.ReadWav("clean/hiss.wav").Samples);
    }

    [Fact]
    public void OneFileCanGoToAFolder()
    {
        _work.Run("denoise hiss.wav -o clean/").Succeeded();
        Assert.Equal(Hiss.Length, _work.ReadWav("clean/hiss.wav").Samples.Length);
    }

    [Theory]
    [InlineData("denoise in.wav", 2, "-o is missing")]
    [InlineData("denoise in.wav hiss.wav -o out.wav", 2, "need a folder")]
    [InlineData("denoise in.wav hiss.wav -o -", 2, "need a folder")]
    [InlineData("denoise in.wav hiss.wav -o .", 2, "would overwrite")]
    [InlineData("denoise in.wav in.flac -o clean", 2, "would both be written")]
    [InlineData("denoise in.wav mic -o clean", 2, "mic is not a file")]
    [InlineData("denoise in.wav -o hiss.wav --profile hiss.wav", 2, "overwrite the profile")]
    [InlineData("denoise in.wav -o out.wav --profile absent.wav", 1, "absent.wav")]
    [InlineData("denoise in.wav -o out.wav --profile silence.wav", 1, "silence.wav: a noise profile needs")]
    [InlineData("denoise in.wav -o out.wav --reduction 61", 2, "0 to 60 dB")]
    [InlineData("denoise in.wav -o out.wav --learn", 2, "--learn would take all of the input for noise")]
    [InlineData("run in.wav -o out.wav --chain \"denoise learn=on\"", 2, "learn=on would take all")]
    [InlineData("run in.wav -o out.wav --chain gain --profile hiss.wav", 2, "needs a denoise stage")]
    public void ARefusalNamesItsCauseAndWritesNothing(string commandLine, int exitCode, string cause)
    {
        _work.WriteWav("silence.wav", new float[Rate]);
        _work.AssertRefused(commandLine, exitCode, cause);
    }
}

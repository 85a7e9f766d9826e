using System.Globalization;
using System.Text;
using PadRealtime.Tests.Shared;

namespace PadRealtime.Host.Tests;

public sealed class PodcastTests : IDisposable
{
    private const int Rate = Workspace.SampleRate;

    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Theory]
    [InlineData(1, "wav", -16)]
    [InlineData(2, "flac", -23)]
    [InlineData(6, "wav", -14)]
    [InlineData(1, "mp3", -16)]
    public void LoudnessIsWhatFfmpegMeasures(int channels, string extension, double target)
    {
        float[] sound = Signals.BandNoise(6 * Rate * channels, 900, 600, Rate, 1)
            .Times(Signals.Envelope(6 * Rate * channels, Rate / 8.0 * channels, 2));
        _work.WriteWav("talk.wav", [.. sound.Select(x => x * 0.004f)], channels);

        _work.Run($"repair talk.wav -o out.{extension} --loudness {target}").Succeeded();

        string[] report = Encoding.UTF8.GetString(_work.Ffmpeg(
            $"-i out.{extension} -af ebur128=peak=true:metadata=1,ametadata=print:file=- -f null -")).Split('\n');
        double Last(string key) => double.Parse(
            report.Last(line => line.StartsWith($"lavfi.r128.{key}=", StringComparison.Ordinal)).Split('=')[1],
            CultureInfo.InvariantCulture);
        Assert.InRange(Last("I"), target - 0.3, target + 0.3);
        Assert.InRange(Signals.Decibels(Last("true_peaks_ch0")), -20, -1);
    }

    [Fact]
    public void AFolderGoesThroughAChainWithRepairInIt()
    {
        float[] tone = [.. Signals.Tone(Rate, 313, Rate).Select(x => x / 4)], clicked = [.. tone];
        clicked[5000] += 0.5f;
        Directory.CreateDirectory(_work["raw"]);
        _work.WriteWav("raw/a.wav", clicked);
        _work.Ffmpeg("-i raw/a.wav raw/b.flac");
        File.WriteAllText(_work["raw/notes.txt"], "not sound");

        _work.Run("run raw --chain \"repair | denoise bypass=on\" -o done --format same").Succeeded();

        Assert.Equal(["a.wav", "b.flac"], Directory.GetFiles(_work["done"]).Select(Path.GetFileName).Order());
        Assert.True(Signals.Snr(tone, _work.ReadWav("done/a.wav").Samples) > 50);
        Assert.True(Signals.Snr(tone, _work.ReadWav("done/b.flac").Samples) > 50);
    }

    [Fact]
    public void AProfileComesFromAStretchOfTheInput()
    {
        _work.WriteWav("room.wav", Workspace.Steps(Rate)[..(Rate / 2)]);

        Assert.Equal(_work.Play("denoise in.wav --profile room.wav"), _work.Play("denoise in.wav --profile 0-0.5"));
    }

    [Fact]
    public void UnrelatedChannelsAreDenoisedApartOnRequest()
    {
        float[] left = Workspace.Steps(6 * Rate), right = Signals.White(6 * Rate, 2, rms: 0.02);
        _work.WriteWav("two.wav", [.. left.Zip(right).SelectMany(pair => new[] { pair.First, pair.Second })], 2);
        _work.WriteWav("right.wav", right);

        float[] both = _work.Play("denoise two.wav --unlinked");

        Assert.True(Signals.Snr(_work.Play("denoise right.wav"), [.. both.Where((_, i) => i % 2 == 1)]) > 60);
        Assert.Contains("--unlinked", _work.Run("denoise two.wav -o out.wav").Succeeded().Error);
    }

    [Fact]
    public void NumbersMayHaveUnitsAndDecimalCommas() => Assert.Equal(
        _work.Play("denoise in.wav --lag 20 --reduction 12 --adaptation 2.5"),
        _work.Play("denoise in.wav --lag 20ms --reduction 12dB --adaptation 2,5"));

    [Theory]
    [InlineData("--lag 20 ms", "write --lag 20ms")]
    [InlineData("--bypass off", "'off' is a stray word")]
    public void AStrayWordIsNamedBeforeAnyWork(string options, string cause) =>
        _work.AssertRefused($"denoise in.wav {options} -o done", 2, cause);
}

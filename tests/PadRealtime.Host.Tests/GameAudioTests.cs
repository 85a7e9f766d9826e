using System.Buffers.Binary;
using System.Text;
using PadRealtime.Tests.Shared;

namespace PadRealtime.Host.Tests;

/// <summary>Loops, numbered variations, curves and grains, from the command line.</summary>
public sealed class GameAudioTests : IDisposable
{
    private const string Wind = "texture play wind --sample-rate 16000 --channels 1";

    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Fact]
    public void ALoopsEndRunsIntoItsStartAndIsMarked()
    {
        _work.Run($"{Wind} --seconds 2.5 -o plain.wav").Succeeded();
        _work.Run($"{Wind} --seconds 2 --loop --block 77 -o loop.wav").Succeeded();
        (float[] plain, float[] loop) = (_work.ReadWav("plain.wav").Samples, _work.ReadWav("loop.wav").Samples);
        Assert.Equal(32_000, loop.Length);
        Assert.Equal(plain[8000..32_000], loop[..24_000]);
        Assert.Equal(plain[7999], loop[^1], 1e-6);

        byte[] file = File.ReadAllBytes(_work["loop.wav"]), sampler = file[(file.AsSpan().IndexOf("smpl"u8) + 8)..];
        Assert.Equal([1, 0, 31_999], ((int[])[28, 44, 48]).Select(
            at => BinaryPrimitives.ReadInt32LittleEndian(sampler.AsSpan(at))));
    }

    [Theory]
    [InlineData("flac", "format_tags")]
    [InlineData("ogg", "stream_tags")]
    public void OtherFilesMarkTheLoopInTheirTags(string extension, string place)
    {
        _work.Run($"{Wind} --seconds 1 --loop -o loop.{extension}").Succeeded();
        Assert.Equal("16000", _work.Probe($"loop.{extension}", $"{place}=LOOPLENGTH"));
    }

    [Fact]
    public void EachVariationHasTheNextSeed()
    {
        _work.Run($"{Wind} --seconds 0.2 --count 2 --seed 5 -o gust.wav").Succeeded();
        _work.Run($"{Wind} --seconds 0.2 --seed 6 -o six.wav").Succeeded();
        Assert.Equal(_work.ReadWav("six.wav").Samples, _work.ReadWav("gust-2.wav").Samples);
        Assert.NotEqual(_work.ReadWav("six.wav").Samples, _work.ReadWav("gust-1.wav").Samples);
    }

    [Fact]
    public void EventsGoToAFolderOneByOne()
    {
        _work.Run("event learn in.wav --method nmf --seconds 0.2 -o step.json").Succeeded();
        _work.Run("event play step.json --count 10 -o steps/").Succeeded();
        Assert.Equal(10, Directory.GetFiles(_work["steps"]).Length);
        Assert.NotEqual(_work.ReadWav("steps/step-01.wav").Samples, _work.ReadWav("steps/step-10.wav").Samples);
    }

    [Fact]
    public void ACurveFromASpreadsheetMovesTheLevel()
    {
        File.WriteAllText(_work["fade.csv"], "Time (s);Level\r\n0;0\r\n0,4;-20\r\n", Encoding.Unicode);
        _work.Run("run in.wav -o out.wav --chain gain --automate fade.csv").Succeeded();
        double End(string name) => _work.ReadWav(name).Samples[^4000..].Rms();
        Assert.Equal(End("in.wav") / 10, End("out.wav"), 1e-5);
        _work.AssertRefused("denoise in.wav -o x.wav --automate fade.csv", 1, "fade.csv: there is no parameter");
    }

    [Fact]
    public void LearningSaysHowItFitsOrThatItHoldsTheRecording()
    {
        Assert.Matches(@"the fit is \d+%", _work.Run("texture learn in.wav -o a.json").Succeeded().Error);
        Assert.Contains("the model contains", _work.Run("texture learn in.wav -o b.json --grains").Succeeded().Error);
        _work.Run("texture play b.json --seconds 3 -o out.wav").Succeeded();
        Assert.InRange(_work.ReadWav("out.wav").Samples.Rms(), Workspace.Quiet, Workspace.Loud);
    }

    [Fact]
    public void ARepeatedOrUnknownKeyIsNamed()
    {
        File.WriteAllText(_work["land.json"], """
            {"format": "padrealtime.landscape", "version": 1, "preset": [],
             "landmarks": [{"parameters": {"force": 1, "force": 2}}]}
            """);
        File.WriteAllText(_work["setup.json"], """
            {"format": "padrealtime.setup", "version": 1, "stages": [], "stages": [{"processor": "gain"}]}
            """);
        string remarks = _work.Run("landscape land.json --list").Succeeded().Error;
        Assert.Contains("preset is passed over", remarks);
        Assert.Contains("landmarks[0].parameters.force is given 2 times", remarks);
        Assert.Contains("stages is given 2", _work.Run("run in.wav -o out.wav --setup setup.json").Succeeded().Error);
    }

    [Theory]
    [InlineData("--loop", "--loop needs -o FILE")]
    [InlineData("--count 2 -o -", "must name a file or a folder")]
    public void FilesAreNeeded(string options, string cause) => _work.AssertRefused($"{Wind} {options}", 2, cause);
}

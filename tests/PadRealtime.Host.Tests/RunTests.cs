using PadRealtime.Engine;
using PadRealtime.IO;

namespace PadRealtime.Host.Tests;

public sealed class RunTests : IDisposable
{
    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Fact]
    public void SoundKeepsItsShapeAndTimingEvenOntoItsOwnInput()
    {
        _work.WriteWav("take.wav", Workspace.Steps(2 * 12_345), channels: 2, SampleEncoding.Pcm24);
        float[] before = _work.ReadWav("take.wav").Samples;

        _work.Run("run take.wav -o take.wav --chain \"gain level=-20 | track bands=8\"").Succeeded();
        (float[] after, StreamFormat format, SampleEncoding encoding) = _work.ReadWav("take.wav");

        Assert.Equal((new StreamFormat(Workspace.SampleRate, 2), SampleEncoding.Pcm24), (format, encoding));
        Assert.Equal(before, after, (a, b) => Math.Abs((a / 10) - b) < 1e-6);
    }

    [Fact]
    public void WavPipesGoBothWays()
    {
        Outcome outcome = _work.Run("run - -o - --chain track", File.ReadAllBytes(_work["in.wav"])).Succeeded();
        File.WriteAllBytes(_work["out.wav"], outcome.Output);

        Assert.Equal(_work.ReadWav("in.wav").Samples, _work.ReadWav("out.wav").Samples);
    }

    [Fact]
    public void ClippingIsReported()
    {
        _work.WriteWav("peaks.wav", [0.1f, 0.5f, -0.5f, 0.9f], encoding: SampleEncoding.Pcm16);

        Assert.Contains("3 samples clipped", _work.Run("run peaks.wav -o out.wav --chain \"gain level=12\"").Error);
    }

    [Fact]
    public void EachTrackerWritesItsOwnTable()
    {
        _work.Run("run in.wav --chain \"track | gain level=20 | track\" --csv a.csv --csv b.csv").Succeeded();
        double[][] first = Workspace.Rows(_work.ReadText("a.csv")), second = Workspace.Rows(_work.ReadText("b.csv"));

        Assert.Equal(first.Select(row => row[0]), second.Select(row => row[0]));
        Assert.InRange(second.Sum(row => row[1]) / first.Sum(row => row[1]), 9, 11);
    }

    [Theory]
    [InlineData("")]
    [InlineData("--osc-listen 0")]
    public void AFileSizeLimitLeavesTheOldOutput(string options)
    {
        File.WriteAllText(_work["kept.wav"], "old");

        // The runtime keeps compiled code in a file of its own unless told not to, and the limit would stop that too.
        Outcome outcome = _work.RunFromShell(
            "export DOTNET_EnableWriteXorExecute=0; ulimit -f 16; exec \"$@\"",
            $"run in.wav -o kept.wav --chain gain {options}");

        Assert.Equal(1, outcome.ExitCode);
        Assert.Contains("kept.wav: cannot write", outcome.Error);
        Assert.Equal(["in.wav", "kept.wav"], _work.FileNames);
        Assert.Equal("old", _work.ReadText("kept.wav"));
    }

    [Fact]
    public void StandardOutputOntoTheInputIsRefused()
    {
        Outcome outcome = _work.RunFromShell("exec \"$@\" >> in.wav", "run in.wav -o - --chain gain");

        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains("would overwrite the input", outcome.Error);
    }
}

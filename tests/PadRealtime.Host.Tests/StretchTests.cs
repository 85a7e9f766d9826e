using PadRealtime.Analysis;
using PadRealtime.Engine;
using PadRealtime.IO;
using PadRealtime.Tests.Shared;

namespace PadRealtime.Host.Tests;

public sealed class StretchTests : IDisposable
{
    private const int Rate = Workspace.SampleRate;

    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Theory]
    [InlineData(5)]
    [InlineData((11 * Rate) + 1)]
    public void APipeKeepsItsFormatAndGetsTheLibrarysResult(int frames)
    {
        var stereo = new StreamFormat(Rate, 2);
        _work.WriteWav("two.wav", Workspace.Steps(2 * frames), channels: 2, SampleEncoding.Pcm24);
        _work.Run("stretch - -o out.wav --factor 1.3", File.ReadAllBytes(_work["two.wav"])).Succeeded();

        (float[] samples, StreamFormat format, SampleEncoding encoding) = _work.ReadWav("out.wav");
        float[] expected = Stretcher.Stretch(_work.ReadWav("two.wav").Samples, stereo, 1.3);
        Assert.Equal((stereo, SampleEncoding.Pcm24, expected.Length), (format, encoding, samples.Length));
        Assert.InRange(Signals.Snr(expected, samples), 90, double.PositiveInfinity);
    }

    [Fact]
    public void AFactorOfOneGivesSixteenBitSoundBack()
    {
        _work.WriteWav("in.wav", Workspace.Steps(Rate), encoding: SampleEncoding.Pcm16);
        _work.Run("stretch in.wav -o out.wav --factor 1 --window 30").Succeeded();

        Assert.Equal(File.ReadAllBytes(_work["in.wav"]), File.ReadAllBytes(_work["out.wav"]));
    }

    [Theory]
    [InlineData("in.wav -o out.wav", "--factor")]
    [InlineData("in.wav -o out.wav --factor 0", "0.1 to 10")]
    [InlineData("in.wav -o speaker --factor 2", "files or pipes")]
    public void AWrongLineIsExplainedAndWritesNothing(string arguments, string cause) =>
        _work.AssertRefused($"stretch {arguments}", 2, cause);
}

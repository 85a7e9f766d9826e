using PadRealtime.Engine;

namespace PadRealtime.Tests.Engine;

public class ProcessorTests
{
    [Theory]
    [InlineData(7_999, 1, "7999 Hz")]
    [InlineData(384_001, 1, "384001 Hz")]
    [InlineData(48_000, 0, "0 channels")]
    [InlineData(48_000, 33, "33 channels")]
    public void AnUnsupportedFormatIsNamed(int rate, int channels, string cause) => Assert.Contains(
        cause, Assert.Throws<ArgumentOutOfRangeException>(() => new Gain().Prepare(new(rate, channels))).Message);

    [Fact]
    public void AChangeOfGainIsARampOfTheDeclaredLength()
    {
        var gain = new Gain();
        gain.Prepare(new StreamFormat(48_000, 2));
        gain.Level.Value = -20;
        float[] samples = Make(4000, _ => 1);
        gain.Process(samples.AsSpan(..74));
        gain.Process(samples.AsSpan(74..));
        for (int i = 0; i < samples.Length; i++)
        {
            Assert.Equal(1 - (0.9 * Math.Min(1, ((i / 2) + 1) / 960.0)), samples[i], 1e-6);
        }
    }

    [Fact]
    public void AnEmptyBlockAndAPartOfAFrameAreLeftAlone()
    {
        var gain = new Gain { Level = { Value = -20 } };
        gain.Prepare(new StreamFormat(48_000, 2));
        float[] samples = [10, 10, 10];
        gain.Process([]);
        gain.Process(samples);
        Assert.Equal([1, 1, 10], samples);
    }

    [Fact]
    public void AProcessorCannotBeInAChainTwice()
    {
        var gain = new Gain();
        Assert.Throws<ArgumentException>(() => new Chain(gain, gain));
    }
}

using CsCheck;
using PadRealtime.Engine;

namespace PadRealtime.Chains.Tests;

public class ChainTextTests
{
    [Fact]
    public void StagesKeepTheirOrderAndTheirOwnSettings()
    {
        Chain chain = ChainText.Parse("gain level=-6|track  bands=8\ttimescale=auto | gain");

        Assert.Equal(["gain", "track", "gain"], chain.Stages.Select(stage => stage.Id));
        Assert.Equal(["-6", "kalman auto 20 8 100 0 off 0 0 off 0.5 50 auto auto", "0"], chain.Stages.Select(Values));
    }

    [Theory]
    [InlineData("", "stage 1 is empty; the processors are denoise, repair, gain")]
    [InlineData("gain |", "stage 2 is empty")]
    [InlineData("gain | trak", "stage 2: there is no processor 'trak'; the processors are denoise, repair, gain")]
    [InlineData("gain lvl=3", "stage 1 (gain): there is no parameter 'lvl'; the parameters are level")]
    [InlineData("gain -6", "stage 1 (gain): '-6' is not NAME=VALUE; the parameters are level")]
    [InlineData("gain level=1,500", "stage 1 (gain): level takes -96 to 48 dB, not '1,500'")]
    [InlineData("gain level=NaN", "not 'NaN'")]
    [InlineData("gain level=1 level=2", "level is set twice")]
    [InlineData("track method=rms", "method takes kalman or gppad, not 'rms'")]
    [InlineData("||||||||||||||||", "the limit of 16")]
    public void ErrorsNameTheStageTheWordAndTheChoices(string text, string message) =>
        Assert.Contains(message, Assert.Throws<FormatException>(() => ChainText.Parse(text)).Message);

    [Fact]
    public void AnyTextIsRefusedOrGivesAChainThatReadsBackTheSame()
    {
        Gen<string> word = Gen.Frequency(
            (12, Gen.OneOf("gain ", "track ", " | gain ", "| track ", "level=-6 ", "bands=8 ", "timescale=auto ")),
            (3, Gen.OneOf("|", "=", " ", "lag=", "rate=", "method=", "1e999", "-0", "NaN", "5", "\0")),
            (1, Gen.String[0, 4]));
        var random = new PCG(1, 1);
        int accepted = 0;
        for (int i = 0; i < 5000; i++)
        {
            string text = string.Concat(word.Array[0, 5].Generate(random, null, out _));
            Chain? chain = null;
            if (Record.Exception(() => chain = ChainText.Parse(text)) is { } refusal)
            {
                Assert.True(refusal is FormatException && refusal.Message.Contains("stage"), $"'{text}': {refusal}");
                continue;
            }

            accepted++;
            Assert.Equal(text.Count('|') + 1, chain!.Stages.Count);
            Assert.Equal(Written(chain), Written(ChainText.Parse(Written(chain))));
        }

        Assert.InRange(accepted, 100, 4900);
    }

    private static string Values(Processor stage) => string.Join(' ', stage.Parameters.Select(each => each.Text));

    private static string Written(Chain chain) => string.Join('|', chain.Stages.Select(stage =>
        string.Join(' ', stage.Parameters.Select(each => $"{each.Id}={each.Text}").Prepend(stage.Id))));
}

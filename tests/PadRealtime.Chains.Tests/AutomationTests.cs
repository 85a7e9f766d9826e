using PadRealtime.Engine;

namespace PadRealtime.Chains.Tests;

public class AutomationTests
{
    private const int Rate = 8000;

    [Theory]
    [InlineData("time,level,Notes\n0,0,start\n2,-20")]
    [InlineData("Fade out\nTime (ms);Level (dB)\n0;0\n1000,0;\n2000;−20")]
    [InlineData(",t,gain.level\n0,0,0\n1,2,-20dB")]
    [InlineData("# time /pad/gain/1/level\n0.0e+00 0\n2.0e+00 -2.0e+01")]
    public void ALevelRunsStraightAndThenHolds(string table)
    {
        float[] sound = Play("gain", table, [.. Enumerable.Repeat(1f, 3 * Rate)], 256);
        Assert.Equal(-10, Decibels(sound[Rate]), 0.25);
        Assert.Equal(0.1, sound[^1], 1e-6);
    }

    [Fact]
    public void ACurveIsOnTheSourcesClockAtAnyBlockSize()
    {
        const string Chain = "texture | denoise reduction=0 | gain";
        const string Table = "time,bypass,gain/level,speed\n0,off,0,1\n0.3,on,,3\n0.5,,0,\n0.5,,-96,";
        float[] input = new float[Rate], expected = Play(Chain, Table, input, 480);
        Assert.All((int[])[1, 37, 8000], block => Assert.Equal(expected, Play(Chain, Table, input, block)));

        // The cut comes after the denoiser's delay, and takes the gain's 20 ms.
        Assert.InRange(expected[4200..4280].Rms(), 1e-3, 1);
        Assert.InRange(expected[4520..].Rms(), 0, 1e-5);
    }

    [Theory]
    [InlineData("0,0\n1,1", "needs a heading")]
    [InlineData("time,loudness\n0,0", "no parameter 'loudness'; there are")]
    [InlineData("time,level\n0,0", "could be gain/level or texture/level")]
    [InlineData("time,seed\n0,1", "seed cannot change")]
    [InlineData("time,speed,speed\n0,1,1", "two columns")]
    [InlineData("time,speed\n0,1\n1,99", "line 3: the speed must be a number from 0.1 to 10")]
    public void AFaultIsNamed(string table, string cause) =>
        Assert.Contains(cause, Assert.Throws<FormatException>(() => Play("gain | texture", table, [0], 1)).Message);

    private static float[] Play(string text, string table, float[] input, int block)
    {
        Chain chain = ChainText.Parse(text);
        new Automation(table).ApplyTo(chain.Stages);
        chain.Prepare(new StreamFormat(Rate, 1));
        float[] sound = [.. input];
        for (int start = 0; start < sound.Length; start += block)
        {
            chain.Process(sound.AsSpan(start, Math.Min(block, sound.Length - start)));
        }

        return sound;
    }
}

using PadRealtime.Numerics;
using static PadRealtime.Tests.Shared.TextureSounds;

namespace PadRealtime.Tests.Numerics;

[Trait("Kind", "Vector")]
public class CounterRandomTests
{
    [Fact]
    public void ThrowsHaveUnitVarianceAndNoCorrelation()
    {
        const int Length = 1 << 16;
        (float[] first, float[] second) = Draw(new CounterRandom(1)[0], Length);
        float[] next = Draw(new CounterRandom(1)[1], Length).First;
        Assert.Equal(0, first.Average(), 0.015);
        Assert.Equal(1, first.Rms(), 0.01);
        Assert.Equal(1, second.Rms(), 0.01);
        Assert.Equal(0, Correlation(first, second), 0.015);
        Assert.Equal(0, Correlation(first, next), 0.015);
        Assert.All((int[])[1, 2, 8, 256], lag => Assert.Equal(0, Correlation(first[lag..], first[..^lag]), 0.015));
    }

    private static (float[] First, float[] Second) Draw(CounterRandom random, int length)
    {
        float[] first = new float[length], second = new float[length];
        for (int group = 0; group < length / Floats.Count; group++)
        {
            random.Draw(group, out Lanes.Vectors(first.AsSpan())[group], out Lanes.Vectors(second.AsSpan())[group]);
        }

        return (first, second);
    }
}

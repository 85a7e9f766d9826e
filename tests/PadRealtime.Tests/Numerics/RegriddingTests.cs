using PadRealtime.Numerics;

namespace PadRealtime.Tests.Numerics;

[Trait("Kind", "Vector")]
public class RegriddingTests
{
    [Theory]
    [InlineData(0.37)]
    [InlineData(1)]
    [InlineData(4)]
    public void AStraightLineStaysStraightAndItsEndIsHeld(double step)
    {
        double[] from = [.. Enumerable.Range(0, 101).Select(i => (double)i)];
        double[] to = [.. Enumerable.Range(0, (int)(120 / step)).Select(i => 4 + (i * step))];
        float[] values = new float[Lanes.Groups(to.Length) * Floats.Count];
        new Regridding(from, to).Apply(Make(from.Length, i => (3 * i) + 1), values);
        Assert.All(to.Index().Where(each => each.Item <= 96), each =>
            Assert.Equal((3 * each.Item) + 1, values[each.Index], 1e-3));
        Assert.Equal(301, values[to.Length - 1], 1e-3 + (step * 1.01));
    }
}

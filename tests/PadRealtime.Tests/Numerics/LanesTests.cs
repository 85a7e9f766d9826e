using System.Runtime.Intrinsics;
using PadRealtime.Numerics;

namespace PadRealtime.Tests.Numerics;

[Trait("Kind", "Vector")]
public class LanesTests
{
    [Fact]
    public void ExpMatchesTheScalarFunction() => AssertRelative(-40, 40, Math.Exp, Lanes.Exp, 3e-6);

    [Fact]
    public void HalvingsMatchTheScalarFunctionAtBothWidths()
    {
        AssertRelative(-119, 119, x => Math.Pow(2, -x), AnyLanes.Halvings, 3e-7);
        AssertRelative(-119, 119, x => Math.Pow(2, -x), x => AnyLanes.Halvings(x.AsVector512()).AsVector(), 3e-7);
    }

    [Fact]
    public void LogMatchesTheScalarFunction()
    {
        for (float x = 1e-30f; x < 1e30f; x *= 1.013f)
        {
            Assert.Equal(Math.Log(x), Lanes.Log(new Floats(x))[0], 2e-7 * (1 + Math.Abs(Math.Log(x))));
        }
    }

    [Fact]
    public void SoftplusIsAccurateInBothTails() =>
        AssertRelative(-18, 60, x => Math.Log(1 + Math.Exp(x)), x => Lanes.Softplus(x, out _), 3e-6);

    [Fact]
    public void SoftplusGivesItsSlope() => AssertRelative(-18, 60, x => 1 / (1 + Math.Exp(-x)), x =>
    {
        Lanes.Softplus(x, out Floats slope);
        return slope;
    }, 3e-6);

    [Fact]
    public void ExpSaturatesInsteadOfOverflowing()
    {
        Assert.True(float.IsNormal(Lanes.Exp(new Floats(1e9f))[0]));
        Assert.True(float.IsNormal(Lanes.Exp(new Floats(-1e9f))[0]));
    }

    [Fact]
    public void FlushZeroesOnlyNegligibleValues()
    {
        Assert.Equal(0, Lanes.Flush(new Floats(1e-19f))[0]);
        Assert.Equal(1e-9f, Lanes.Flush(new Floats(1e-9f))[0], 1e-15f);
    }

    private static void AssertRelative(
        float from, float to, Func<double, double> scalar, Func<Floats, Floats> vector, double tolerance)
    {
        for (float start = from; start < to; start += 0.37f)
        {
            Floats x = new Floats(start) + (Floats.Indices * 0.02f), y = vector(x);
            for (int lane = 0; lane < Floats.Count; lane++)
            {
                Assert.Equal(1, y[lane] / scalar(x[lane]), tolerance);
            }
        }
    }
}

using PadRealtime.Repair;

namespace PadRealtime.Tests.Repair;

/// <summary>Damage that has been through an editor, a filter or a codec since it was done.</summary>
public sealed class RealDamageTests
{
    private const int Rate = 44_100;

    private static readonly float[] Chord = Make(Rate, i =>
        (0.3 * Math.Sin(0.031 * i)) + (0.2 * Math.Sin(0.047 * i)) + (0.1 * Math.Sin(0.113 * i)));

    [Theory]
    [InlineData(1)]
    [InlineData(0.37)]
    public void ClippingIsRepairedAfterDitherAndAChangeOfGain(double gain)
    {
        var random = new Random(1);
        float[] truth = Make(Rate, i => Chord[i] * gain), clipped = Make(Rate, i =>
            Math.Round((Math.Clamp(Chord[i], -0.42, 0.42) * gain * 32768) + random.NextDouble() - random.NextDouble())
            / 32768);

        float[] output = Repairs.Run(new Repairer(), clipped, new(Rate, 1)).Output;

        Assert.True(Repairs.Snr(truth, output) > Repairs.Snr(truth, clipped) + 10);
    }

    [Theory]
    [InlineData(3000, 8)]
    [InlineData(7000, 5)]
    public void ClicksThatRingAreFound(double hertz, double decaySamples)
    {
        const int Spacing = Rate / 10;
        float[] truth = Chord.Plus(White(Rate, 2, rms: 0.002));
        float[] clicked = Make(Rate, i => truth[i] + ((i + (Spacing / 2)) % Spacing is var n
            ? 0.3 * Math.Exp(-n / decaySamples) * Math.Cos(2 * Math.PI * hertz * n / Rate)
            : 0));

        (float[] output, List<Change> changes) = Repairs.Run(new Repairer(), clicked, new(Rate, 1));

        Assert.Equal(10, changes.Count);
        Assert.True(Repairs.Snr(truth, output) > Repairs.Snr(truth, clicked) + 10);
    }
}

using PadRealtime.Design.Spikes;

namespace PadRealtime.Design.Tests.Spikes;

public sealed class SpikeDistanceTests
{
    [Fact]
    public void ItIsTheLeastOverEveryPairing()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 200; trial++)
        {
            int count = 1 + (trial % 7);
            (Spike[] a, Spike[] b) = (Draw(count, random).Spikes, Draw(count, random).Spikes);
            (double time, double frequency) = (random.Next(3) / 4.0, random.Next(3) / 4.0);
            double loudest = a.Concat(b).Max(spike => Math.Abs(spike.Amplitude));
            double Cost(int i, int j) => (time * Math.Abs(a[i].Seconds - b[j].Seconds))
                + (frequency * Math.Abs(Math.Log2((double)a[i].Hertz / b[j].Hertz)))
                + ((1 - time - frequency) * Math.Abs(Math.Abs(a[i].Amplitude) - Math.Abs(b[j].Amplitude)) / loudest);
            double Least(int i, int taken) => i == count
                ? 0
                : Enumerable.Range(0, count).Where(j => (taken & (1 << j)) == 0)
                    .Min(j => Cost(i, j) + Least(i + 1, taken | (1 << j)));

            Assert.Equal(Least(0, 0) / count, new SpikeDistance(time, frequency).Between(Code(a), Code(b)), 1e-6);
        }
    }

    [Fact]
    public void AShuffledCodeThatIsLaterAndAnOctaveUpIsJustThatFar()
    {
        SpikeCode code = Draw(256, new Random(2));
        Spike[] moved =
            [.. code.Spikes.Select(spike => new Spike(spike.Seconds + 0.1, 2 * spike.Hertz, spike.Amplitude))];
        new Random(3).Shuffle(moved);

        Assert.Equal(0.03 + 0.5, new SpikeDistance(0.3, 0.5).Between(code, Code(moved)), 1e-9);
    }

    [Fact]
    public void UnequalCodesAreCutAndSilenceIsFarthest()
    {
        var random = new Random(4);
        (SpikeCode code, SpikeCode silence, SpikeDistance distance) = (Draw(20, random), Code([]), SpikeDistance.Usual);

        Assert.Equal(0, distance.Between(code, Code(code.Spikes[..5])));
        Assert.Equal(0, distance.Between(silence, silence));
        Assert.Equal(distance.Between(code, silence), distance.Between(silence, code));
        Assert.InRange(distance.Between(code, Draw(20, random)), 0.01, distance.Between(code, silence));
    }

    private static SpikeCode Code(Spike[] spikes) => new(16_000, 16_000, spikes);

    /// <summary>On a coarse grid, so that costs often tie.</summary>
    private static SpikeCode Draw(int count, Random random) => Code([.. Enumerable.Range(0, count).Select(
        _ => new Spike(random.Next(8) / 8.0, 100 * random.Next(1, 30), random.Next(-4, 4) + 0.5f))]);
}

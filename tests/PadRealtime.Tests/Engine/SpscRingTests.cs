using PadRealtime.Threading;

namespace PadRealtime.Tests.Engine;

public class SpscRingTests
{
    [Fact]
    public void AWriteIsAllOrNothing()
    {
        var ring = new SpscRing<int>(4);
        int[] read = new int[4];
        Assert.True(ring.TryWrite([1, 2, 3]));
        Assert.False(ring.TryWrite([4, 5]));
        ring.Skip(1);
        Assert.True(ring.TryWrite([4, 5]));
        Assert.Equal(4, ring.Read(read));
        Assert.Equal([2, 3, 4, 5], read);
    }

    [Fact]
    public async Task EverythingCrossesThreadsInOrder()
    {
        int[] sent = [.. Enumerable.Range(0, 200_000)], received = new int[sent.Length];
        var ring = new SpscRing<int>(4099);
        Task writer = Task.Run(() =>
        {
            foreach (int[] piece in sent.Chunk(37))
            {
                while (!ring.TryWrite(piece))
                {
                    Thread.Yield();
                }
            }
        });

        for (int count = 0; count < sent.Length; Thread.Yield())
        {
            count += ring.Read(received.AsSpan(count));
        }

        await writer;
        Assert.True(sent.SequenceEqual(received));
    }
}

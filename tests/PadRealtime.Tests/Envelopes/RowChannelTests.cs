using PadRealtime.Engine;
using PadRealtime.Envelopes;

namespace PadRealtime.Tests.Envelopes;

public class RowChannelTests
{
    private const int Rate = 8000;

    /// <summary>A minute is more than the ring and the channel hold together.</summary>
    [Theory]
    [InlineData(0)]
    [InlineData(20)]
    public async Task ARunThatCallsWorkLosesNoRowAndTheRowsEndWithTheSound(int lag)
    {
        var tracker = new EnvelopeTracker { Lag = { Value = lag }, Bands = { Value = 3 } };
        Task<List<EnvelopePoint[]>> reading = tracker.ReadRowsAsync().ToListAsync().AsTask();

        await Task.Run(() =>
        {
            tracker.Prepare(new StreamFormat(Rate, 1));
            foreach (float[] block in White(60 * Rate, 1, rms: 0.1).Chunk(Rate))
            {
                tracker.Process(block);
                tracker.Work();
            }

            tracker.Drain(new float[tracker.Latency]);
        });

        List<EnvelopePoint[]> rows = await reading.WaitAsync(TimeSpan.FromMinutes(1));
        Assert.Equal(Enumerable.Range(0, 6000).Select(row => row / 100.0), rows.Select(row => row[2].Time));
    }

    [Fact]
    public async Task ThereIsOneReaderAtATimeAndOneThatHasGoneHoldsNothingUp()
    {
        var tracker = new EnvelopeTracker { Rate = { Value = 2000 } };
        tracker.Prepare(new StreamFormat(Rate, 1));
        using var stop = new CancellationTokenSource();
        Task<int> first = tracker.ReadRowsAsync(stop.Token).CountAsync().AsTask();

        await Assert.ThrowsAsync<InvalidOperationException>(async () => await tracker.ReadRowsAsync().CountAsync());
        await stop.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => first);

        tracker.Process(White(2 * Rate, 1, rms: 0.1));
        tracker.Work();
        Assert.Equal(0, (await tracker.ReadRowsAsync().FirstAsync())[0].Time);
    }
}

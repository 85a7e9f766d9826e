using PadRealtime.Analysis;
using PadRealtime.Engine;
using PadRealtime.Envelopes;

namespace PadRealtime.Tests.Analysis;

public sealed class ChunkTests
{
    private const int Rate = 8000, MostFrames = 4 * Rate;

    private readonly float[] _truth = Envelope((7 * Rate) + 13, 0.02 * Rate, 1);

    private float[] Sound => _truth.Times(White(_truth.Length, 2));

    [Theory]
    [InlineData(DemodulationMethod.GpPad1, 1)]
    [InlineData(DemodulationMethod.GpPad1, 3)]
    [InlineData(DemodulationMethod.Stepwise, 3)]
    [InlineData(DemodulationMethod.SPad, 1)]
    [InlineData(DemodulationMethod.SquareLowPass, 3)]
    public void ChunksGiveWhatTheWholeDoes(DemodulationMethod method, int bands)
    {
        Result whole = Run(Sound, [.. Enumerable.Repeat(new Demodulator { Method = method }, bands)], null);

        Result parts =
            Run(Sound, [.. whole.Learnt.Select(p => new Demodulator { Method = method, Parameters = p })], MostFrames);

        Assert.Equal(whole.Rows.Select(point => point.Time), parts.Rows.Select(point => point.Time));

        // The cells of a chunk fall differently, which moves an envelope a little anywhere, but no more at a join.
        double Change(Func<double, bool> isAt) => whole.Rows.Zip(parts.Rows)
            .Where(at => isAt(at.First.Time)).Select(at => (at.Second.Upper / at.First.Upper) - 1).Rms();
        Assert.InRange(Change(_ => true), 0, 0.025);
        Assert.InRange(Change(time => (time + 0.01) % 1 < 0.08), 0, 0.025);
        Assert.Equal(Sound.Length * bands, parts.Carriers.Length);
        Assert.InRange(Snr(whole.Carriers, parts.Carriers), 30, 200);
    }

    [Fact]
    public void ALongRecordingIsLearntFromExcerpts()
    {
        Result result = Run(Sound, [new Demodulator()], MostFrames);

        Assert.InRange(result.Learnt[0].TimescaleMs, 13, 27);
        float[] truth = [.. result.Rows.Select(point => _truth[(int)(point.Time * Rate)])];
        Assert.InRange(Snr(truth, [.. result.Rows.Select(point => point.Envelope)]), 14, 200);
    }

    [Fact]
    public void AGapLongerThanAChunkHasThePriorsInterval()
    {
        float[] sound = Sound;
        sound.AsSpan(Rate, 5 * Rate).Fill(float.NaN);

        EnvelopePoint[] rows = Run(sound, [new Demodulator()], MostFrames).Rows;

        EnvelopePoint near = rows.First(point => point.Time > 1.2), deep = rows.First(point => point.Time > 3.5);
        Assert.InRange(deep.Upper / deep.Lower, 5, 1e4);
        Assert.Equal(1, deep.Upper / near.Upper, 0.02);
    }

    [Fact]
    public void EachBandsDelayIsRemovedAndSilenceStaysSilent()
    {
        var click = new Subbands(new MemoryRecording(Make(2 * Rate, i => i == 3000 ? 1 : 0), new(Rate, 1)), 16);
        for (int band = 0; band < click.Count; band++)
        {
            float[] response = click.Read(band, 0, 2 * Rate), power = response.Times(response);

            Assert.Equal(3000, power.Select((value, i) => (double)value * i).Sum() / power.Sum(), 2.0);
            Assert.Equal(1, Math.Sqrt(power.Sum()) / click.NoiseGain(band), 0.001);
            Assert.All(response[..2500], value => Assert.Equal(0, value));
        }
    }

    private static Result Run(float[] sound, Demodulator[] settings, int? mostFrames)
    {
        var bands = new Subbands(new MemoryRecording(sound, new(Rate, 1)), settings.Length);
        var chunks = new ChunkedDemodulator(bands, settings, rowsPerSecond: 333, mostFrames);
        (List<EnvelopePoint> rows, List<float> carriers) = ([], []);
        chunks.Run(row => rows.AddRange(row), frames => carriers.AddRange(frames), default);
        return new Result([.. rows], [.. carriers], [.. chunks.Bands.Select(band => band.Parameters!)]);
    }

    private sealed record Result(EnvelopePoint[] Rows, float[] Carriers, DemodulationParameters[] Learnt);
}

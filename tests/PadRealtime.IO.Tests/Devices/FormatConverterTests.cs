using PadRealtime.Engine;
using PadRealtime.IO.Devices;
using PadRealtime.IO.Tests.Running;

namespace PadRealtime.IO.Tests.Devices;

public sealed class FormatConverterTests
{
    [Theory]
    [InlineData(44_100, 48_000)]
    [InlineData(48_000, 44_100)]
    [InlineData(8_000, 192_000)]
    [InlineData(192_000, 8_000)]
    public void TonesInThePassBandKeepTheirLevelAndStayClean(int from, int to)
    {
        foreach (double fraction in new[] { 0.05, 0.5, 0.82 })
        {
            double hertz = fraction * Math.Min(from, to) / 2;
            float[] output = Convert(TestSound.Tone(hertz, from, from / 10), new(from, 1), new(to, 1));
            (double amplitude, double residual) = TestSound.Fit(output.AsSpan(to / 50), hertz, to);
            Assert.InRange(output.Length, (to / 10) - 1, (to / 10) + 1);
            Assert.Equal(0.5, amplitude, 0.0005);
            Assert.InRange(residual, double.NegativeInfinity, -85);
        }
    }

    [Theory]
    [InlineData(48_000, 44_100, 22_100)]
    [InlineData(48_000, 16_000, 8_050)]
    [InlineData(192_000, 8_000, 30_000)]
    public void NothingAliases(int from, int to, double hertz)
    {
        float[] output = Convert(TestSound.Tone(hertz, from, from / 10), new(from, 1), new(to, 1));
        Assert.InRange(output[(to / 50)..].Max(Math.Abs), 0, 0.5 * Math.Pow(10, -85 / 20.0));
    }

    [Fact]
    public void ChannelsStayApartAndPiecesDoNotMatter()
    {
        float[] left = TestSound.Tone(440, 44_100, 2000);
        float[] stereo = Convert([.. left.SelectMany(x => new[] { x, -x })], new(44_100, 2), new(48_000, 2), piece: 7);
        Assert.Equal(Convert(left, new(44_100, 1), new(48_000, 1)).SelectMany(x => new[] { x, -x }), stereo);
    }

    [Theory]
    [InlineData(new[] { 1f }, new[] { 1f, 1f })]
    [InlineData(new[] { 1f, 3f }, new[] { 2f })]
    [InlineData(new[] { 1f, 2f, 5f }, new[] { 3f, 2f })]
    [InlineData(new[] { 1f, 2f }, new[] { 1f, 2f, 1f, 2f })]
    public void ChannelsAreRepeatedOrAveraged(float[] frame, float[] expected) =>
        Assert.Equal(expected, Convert(frame, new(8000, frame.Length), new(8000, expected.Length)));

    private static float[] Convert(ReadOnlySpan<float> input, StreamFormat from, StreamFormat to, int piece = 1000)
    {
        var converter = new FormatConverter(from, to);
        var output = new List<float>();
        float[] room = new float[piece * to.Channels];
        while (true)
        {
            (int read, int written) = converter.Convert(input[..Math.Min(input.Length, piece * from.Channels)], room);
            if (read + written == 0)
            {
                return [.. output];
            }

            input = input[read..];
            output.AddRange(room.AsSpan(0, written));
        }
    }
}

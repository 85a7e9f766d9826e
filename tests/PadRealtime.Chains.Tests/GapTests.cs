using CsCheck;
using PadRealtime.Engine;

namespace PadRealtime.Chains.Tests;

public class GapTests
{
    [Fact]
    public void GapsAreSortedAndOverlapsJoined() =>
        Assert.Equal([new Gap(0.5, 1), new Gap(2, 4)], Gap.ParseList("3-4, .5-1,2-3.5,2.1 - 2.2"));

    [Theory]
    [InlineData("", "''")]
    [InlineData("1-2,", "''")]
    [InlineData("1-2,3", "'3'")]
    [InlineData("-1-2", "'-1-2'")]
    [InlineData("1-Infinity", "'1-Infinity'")]
    [InlineData("2-1", "'2-1' must end after")]
    public void ErrorsQuoteTheGap(string text, string message) =>
        Assert.StartsWith(message, Assert.Throws<FormatException>(() => Gap.ParseList(text)).Message);

    [Fact]
    public void AnyTextIsRefusedOrGivesOrderedGapsThatCanBeMarked()
    {
        Gen<string> piece = Gen.Frequency(
            (8, Gen.OneOf("0-1", "2-3", ",0.001-", ",5-7", "9", new string('9', 30))),
            (3, Gen.OneOf("-", ",", ".", " ", "e", "NaN", new string('9', 400))),
            (1, Gen.String[0, 3]));
        var random = new PCG(1, 2);
        int accepted = 0;
        for (int i = 0; i < 5000; i++)
        {
            string text = string.Concat(piece.Array[0, 4].Generate(random, null, out _));
            IReadOnlyList<Gap> gaps = [];
            if (Record.Exception(() => gaps = Gap.ParseList(text)) is { } refusal)
            {
                Assert.True(refusal is FormatException, $"'{text}': {refusal}");
                continue;
            }

            accepted++;
            double[] edges = [.. gaps.SelectMany(gap => new[] { gap.Start, gap.End })];
            Assert.Equal(edges.Where(double.IsFinite).Distinct().Order(), edges);
            Assert.Equal(gaps[0].Start == 0, float.IsNaN(Mark(gaps, frames: 16, block: 5)[0]));
        }

        Assert.InRange(accepted, 100, 4900);
    }

    [Fact]
    public void ExactlyTheFramesInGapsAreMarkedAtAnyBlockSize()
    {
        var random = new PCG(1, 3);
        for (int i = 0; i < 200; i++)
        {
            (int Start, int Length)[] spans =
                Gen.Select(Gen.Int[0, 120], Gen.Int[1, 30]).Array[1, 5].Generate(random, null, out _);
            string text =
                string.Join(',', spans.Select(span => $"{span.Start / 1e3}-{(span.Start + span.Length) / 1e3}"));

            float[] samples = Mark(Gap.ParseList(text), frames: 800, Gen.Int[1, 300].Generate(random, null, out _));

            // A millisecond of stereo at 8 kHz is 16 samples.
            bool InGap(int sample) => spans.Any(span => (uint)((sample / 16) - span.Start) < span.Length);
            Assert.Equal(Enumerable.Range(0, samples.Length).Select(InGap), samples.Select(float.IsNaN));
        }
    }

    private static float[] Mark(IReadOnlyList<Gap> gaps, int frames, int block)
    {
        var marker = new GapMarker(gaps);
        marker.Prepare(new StreamFormat(8000, 2));
        float[] samples = new float[2 * frames];
        for (int start = 0; start < samples.Length; start += 2 * block)
        {
            marker.Process(samples.AsSpan(start, Math.Min(2 * block, samples.Length - start)));
        }

        return samples;
    }
}

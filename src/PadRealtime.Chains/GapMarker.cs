using PadRealtime.Engine;

namespace PadRealtime.Chains;

/// <summary>Turns the samples in gaps into NaN, which later stages treat as missing.</summary>
/// <param name="gaps">In order and apart, as <see cref="Gap.ParseList"/> gives them.</param>
public sealed class GapMarker(IReadOnlyList<Gap> gaps) : Processor("gaps", "Marks samples as missing.")
{
    private (long Start, long End)[] _frames = [];
    private int _next;

    protected override int OnPrepare()
    {
        _frames = [.. gaps.Select(gap => (FrameAt(gap.Start), FrameAt(gap.End)))];
        return 0;
    }

    protected override void OnReset() => _next = 0;

    protected override void OnProcess(Span<float> samples)
    {
        int channels = Format.Channels;
        long blockEnd = Position + (samples.Length / channels);
        for (; _next < _frames.Length && _frames[_next].Start < blockEnd; _next++)
        {
            (long start, long end) = _frames[_next];
            int first = (int)(Math.Max(start, Position) - Position), last = (int)(Math.Min(end, blockEnd) - Position);
            samples[(first * channels)..(last * channels)].Fill(float.NaN);
            if (end > blockEnd)
            {
                break;
            }
        }
    }

    private long FrameAt(double seconds) => (long)Math.Round(seconds * Format.SampleRate);
}

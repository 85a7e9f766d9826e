using PadRealtime.Threading;

namespace PadRealtime.Envelopes;

/// <summary>A tracker's carriers, waiting for another thread.</summary>
internal sealed class CarrierQueue
{
    private const int LeastFrames = 16_384;
    private const int MostSamples = 1 << 22;

    private readonly CarrierDivider _divider;
    private long _dropped;

    public CarrierQueue(TrackerLayout layout)
    {
        _divider = new CarrierDivider(layout);
        int capacity =
            Math.Clamp(MostSamples / Width, LeastFrames, Math.Max(LeastFrames, 4 * layout.Format.SampleRate));
        Output = new SpscRing<float>(capacity * Width);
    }

    /// <inheritdoc cref="CarrierDivider.Width"/>
    public int Width => _divider.Width;

    public SpscRing<float> Output { get; }

    public long DroppedFrames => Volatile.Read(ref _dropped);

    public void Reset() => _divider.Reset();

    /// <inheritdoc cref="CarrierDivider.Step"/>
    public void Step(ReadOnlySpan<float> frame, EnvelopeInference[] inferences)
    {
        if (_divider.Step(frame, inferences) && !Output.TryWrite(_divider.Frame[..Width]))
        {
            Volatile.Write(ref _dropped, _dropped + 1);
        }
    }
}

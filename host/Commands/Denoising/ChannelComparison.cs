using PadRealtime.Engine;
using PadRealtime.Host.Streaming;
using PadRealtime.Host.Terminal;

namespace PadRealtime.Host.Commands.Denoising;

/// <summary>Passes sound on, and notices when its first two channels are not one scene: two people, say.</summary>
internal sealed class ChannelComparison() : Processor("watch", "Compares the channels."), IStageReport
{
    private const double StretchMilliseconds = 100, LeastSpreadDecibels = 5, MostCorrelation = 0.3;

    // The present stretch's sums, and then the whole sound's.
    private double _left, _right, _both;
    private double _allLeft, _allRight, _allBoth, _differences, _squares;
    private int _filled, _stretches;

    /// <summary>A source that is only panned keeps its correlation, and one in a room keeps its balance.</summary>
    private bool AreUnrelated =>
        _stretches >= 20 && Math.Abs(_allBoth) < MostCorrelation * Math.Sqrt(_allLeft * _allRight)
        && (_squares / _stretches) - Math.Pow(_differences / _stretches, 2) > LeastSpreadDecibels * LeastSpreadDecibels;

    public void Summarise(Screen screen, string lead)
    {
        if (AreUnrelated)
        {
            screen.Say($"{lead}its channels seem unrelated; --unlinked cleans each on its own");
        }
    }

    protected override int OnPrepare() => 0;

    protected override void OnReset() =>
        _left = _right = _both = _allLeft = _allRight = _allBoth = _differences = _squares = _filled = _stretches = 0;

    protected override void OnProcess(Span<float> samples)
    {
        int channels = Format.Channels, stretch = Format.FramesIn(StretchMilliseconds);
        for (int i = 0; channels > 1 && i < samples.Length; i += channels)
        {
            (float left, float right) = (samples[i], samples[i + 1]);
            (_left, _right, _both) = (_left + (left * left), _right + (right * right), _both + (left * right));
            if (++_filled == stretch)
            {
                EndStretch();
            }
        }
    }

    private void EndStretch()
    {
        if (10 * Math.Log10(_left / _right) is var difference && double.IsFinite(difference))
        {
            (_allLeft, _allRight, _allBoth) = (_allLeft + _left, _allRight + _right, _allBoth + _both);
            (_differences, _squares, _stretches) =
                (_differences + difference, _squares + (difference * difference), _stretches + 1);
        }

        _left = _right = _both = _filled = 0;
    }
}

using PadRealtime.Engine;
using PadRealtime.Filterbanks;

namespace PadRealtime.Denoising;

/// <summary>Makes a <see cref="NoiseProfile"/> from a recording of any length, a piece at a time.</summary>
internal sealed class ProfileLearner(StreamFormat format)
{
    public const string TooShort = "a noise profile needs at least a quarter of a second of sound";

    private const int FewestFrames = (250 / StftLayout.HopMilliseconds) - StftLayout.HopsPerFrame;

    private readonly FrameAnalysis _analysis =
        new(StreamFormat.Checked(format), StftLayout.FrameMilliseconds, profile: null);
    private int _filled;

    /// <summary>Null until enough sound has been added.</summary>
    public NoiseProfile? Profile => _analysis.Floor.LearntFrames >= FewestFrames ? _analysis.Floor.Learnt() : null;

    public void Add(ReadOnlySpan<float> samples)
    {
        while (samples.Length >= format.Channels)
        {
            int frames = Math.Min(samples.Length / format.Channels, _analysis.Layout.Hop - _filled);
            _analysis.Collect(samples[..(frames * format.Channels)], _filled);
            samples = samples[(frames * format.Channels)..];
            _filled = (_filled + frames) % _analysis.Layout.Hop;
            if (_filled == 0)
            {
                _analysis.StepFloor(new NoiseControls(AdaptationSeconds: 1, Learn: true, UseProfile: true));
            }
        }
    }
}

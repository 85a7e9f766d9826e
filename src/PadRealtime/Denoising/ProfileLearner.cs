using PadRealtime.Engine;
using PadRealtime.Spectral;

namespace PadRealtime.Denoising;

/// <summary>Makes a <see cref="NoiseProfile"/> from a recording of any length, a piece at a time.</summary>
public sealed class ProfileLearner
{
    /// <summary>Why there is no <see cref="Profile"/> yet.</summary>
    public const string TooShort = "a noise profile needs at least a quarter of a second of sound";

    /// <summary>How much of a recording <see cref="Denoiser.Preview"/> needs.</summary>
    public const int OpeningSeconds = 6;

    private const int FewestFrames = (250 / StftLayout.HopMilliseconds) - StftLayout.HopsPerFrame;

    /// <summary>All of the channels, and then each alone.</summary>
    private readonly (FrameAnalysis Analysis, OpeningFloor Opening)[] _groups;

    private readonly int _channels;
    private HopCounter _hops;

    /// <summary>Starts with no sound.</summary>
    /// <param name="format">The recording's.</param>
    /// <param name="isUnlinked">Whether each channel gets a profile of its own too.</param>
    public ProfileLearner(StreamFormat format, bool isUnlinked = false)
    {
        FrameAnalysis[] analyses =
        [
            new(StreamFormat.Checked(format), StftLayout.FrameMilliseconds, profile: null),
            .. FrameAnalysis.OfEach(format, isUnlinked ? format.Channels : 0, StftLayout.FrameMilliseconds, null),
        ];
        (_groups, _channels) =
            (Array.ConvertAll(analyses, each => (each, new OpeningFloor(each.Bands))), format.Channels);
        _hops = new HopCounter(analyses[0].Layout.Hop);
    }

    /// <summary>The recording's mean. Null until enough sound has been added.</summary>
    public NoiseProfile? Profile =>
        Array.ConvertAll(_groups, group => Mean(group.Analysis.Floor)) is [{ } all, .. var each]
            ? all.WithChannels(each)
            : null;

    /// <summary>
    /// The floor to start from, for all of the channels or for each when unlinked. It is null where the first frames
    /// give one that is good enough, as they do unless the recording starts on a word or a note.
    /// </summary>
    internal NoiseProfile?[] Opening => Array.ConvertAll(
        _groups[Math.Min(1, _groups.Length - 1)..],
        group => group.Opening.Better() is { } floor ? new NoiseProfile(group.Analysis.Bands, floor) : null);

    /// <summary>Takes the next interleaved frames.</summary>
    public void Add(ReadOnlySpan<float> samples)
    {
        for (int frames; samples.Length >= _channels; samples = samples[(frames * _channels)..])
        {
            (int offset, frames) = (_hops.Filled, _hops.Fit(samples.Length / _channels));
            bool isWhole = _hops.Advance(frames);
            foreach ((FrameAnalysis analysis, OpeningFloor opening) in _groups)
            {
                analysis.Collect(samples[..(frames * _channels)], offset);
                if (isWhole)
                {
                    Step(analysis, opening);
                }
            }
        }
    }

    private static NoiseProfile? Mean(NoiseFloor floor) => floor.LearntFrames >= FewestFrames ? floor.Learnt() : null;

    private static void Step(FrameAnalysis analysis, OpeningFloor opening)
    {
        analysis.StepFloor(new NoiseControls(AdaptationSeconds: 1, Learn: true, UseProfile: true));
        if (analysis.IsWhole)
        {
            opening.Add(analysis.Power);
        }
    }
}

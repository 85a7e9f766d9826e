using PadRealtime.Spectral;
using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Denoising;

/// <summary>The noise in each band: from a profile where there is one, and otherwise tracked.</summary>
internal sealed class NoiseFloor
{
    /// <summary>The least power in a band, far below 24-bit dither, so that ratios and logarithms exist.</summary>
    public const float Least = 1e-26f;

    private readonly Bands _bands;
    private readonly double _framesPerSecond;
    private readonly NoiseTracker _tracker;
    private readonly Floats[] _noise;

    /// <summary>Zero where the profile says nothing.</summary>
    private readonly float[] _profile;

    private float[]? _opening;
    private bool _hasProfile, _wasLearning;
    private long _learntFrames;

    public NoiseFloor(StftLayout layout, Bands bands, NoiseProfile? profile)
    {
        _bands = bands;
        _framesPerSecond = (double)layout.SampleRate / layout.Hop;
        _tracker = new NoiseTracker(bands);
        _profile = new float[bands.Groups * Floats.Count];
        _noise = new Floats[bands.Groups];
        profile?.Resample(bands, _profile);
        _hasProfile = profile is not null;
    }

    public Span<Floats> Noise => _noise;

    /// <summary>
    /// How much of a rise in the floor stops being news with each frame. Until then it may be a held note.
    /// </summary>
    public float Acceptance { get; private set; }

    public bool IsProfile { get; private set; }

    /// <summary>1 at the start of a stream, when the estimate may be all signal, and falling towards 0.</summary>
    public float Youth => IsProfile ? 0 : 1 / (1 + (_tracker.Frames / 100f));

    /// <summary>How many frames the last spell of learning has averaged.</summary>
    public long LearntFrames => Volatile.Read(ref _learntFrames);

    /// <summary>Whether a frame has been learnt since this was last cleared.</summary>
    public bool HasNews { get => Volatile.Read(ref field); set => Volatile.Write(ref field, value); }

    /// <summary>What has been learnt so far. This allocates.</summary>
    public NoiseProfile Learnt() => new(_bands, _profile);

    /// <summary>Has every stream start from a floor that is known, and not from its first frames.</summary>
    public void StartFrom(NoiseProfile opening) => opening.Resample(_bands, _opening = new float[_profile.Length]);

    /// <summary>A profile stays, and so does its learning.</summary>
    public void Reset()
    {
        _tracker.Reset();
        if (_opening is not null)
        {
            _tracker.StartFrom(Vectors(_opening.AsSpan()));
        }
    }

    /// <param name="power">The frame's power, mirrored by one band.</param>
    /// <param name="isWhole">False when part of the frame is digital silence, which says nothing of the noise.</param>
    /// <param name="controls">The user's settings.</param>
    public void Step(BandArray power, bool isWhole, in NoiseControls controls)
    {
        // The old profile serves until there is a frame to replace it with.
        Span<Floats> profile = Vectors(_profile.AsSpan()), powers = power.Vectors;
        _wasLearning &= controls.Learn;
        if (controls.Learn && isWhole)
        {
            long frames = _wasLearning ? _learntFrames + 1 : 1;
            _wasLearning = _hasProfile = true;
            float share = 1f / frames;
            for (int i = 0; i < profile.Length; i++)
            {
                profile[i] = (profile[i] * (1 - share)) + (powers[i] * share);
            }

            // Last, so that another thread never takes a profile with bands still empty.
            Volatile.Write(ref _learntFrames, frames);
            HasNews = true;
        }

        // A frame is judged against the floor as it was before it, unless there was none.
        bool isFirst = _tracker.Frames == 0;
        float adaptation = (float)(controls.AdaptationSeconds * _framesPerSecond);
        if (isFirst)
        {
            _tracker.Step(power, isWhole, adaptation);
        }

        IsProfile = _hasProfile && controls.UseProfile;
        bool isSettling = _tracker.Frames <= NoiseTracker.OpeningFrames || _tracker.IsFadingIn;
        Acceptance = IsProfile || isSettling ? 1 : 0.5f / adaptation;
        ReadOnlySpan<NoiseTracker.Band> tracked = _tracker.State;
        for (int i = 0; i < _noise.Length; i++)
        {
            Mask known = IsProfile ? Vector.GreaterThan(profile[i], Floats.Zero) : Mask.Zero;
            _noise[i] = Select(known, profile[i], tracked[i].Noise);
        }

        if (!isFirst)
        {
            _tracker.Step(power, isWhole, adaptation);
        }
    }
}

/// <summary>The settings that decide where the noise floor comes from.</summary>
internal readonly record struct NoiseControls(double AdaptationSeconds, bool Learn, bool UseProfile);

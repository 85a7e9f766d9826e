using PadRealtime.Engine;
using PadRealtime.Numerics;
using PadRealtime.Spectral;
using PadRealtime.Threading;
using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Denoising;

/// <summary>
/// Removes background noise from speech, music and field recordings, or everything but the nearest voice. It needs no
/// set-up, but does better on held notes with a <see cref="NoiseProfile"/>.
/// </summary>
public sealed class Denoiser : Processor
{
    private const double SoundReduction = 18, SpeechReduction = 45;

    /// <summary>Sixteen seconds.</summary>
    private const int WaitingFrames = 2000;

    private readonly Parameter _voice = new("activity", "Voice activity", "", 0, 1, 0)
    {
        Description = "The probability of a voice, while keep is speech or the gate is on.",
    };

    private NoiseProfile? _profile;
    private NoiseProfile?[] _opening = [];
    private FrameAnalysis[] _learners = [];
    private SpscRing<VoiceActivity>? _activity;

    // Prepare sets these before Process can reach them.
    private Separator[] _separators = null!;
    private Delay _delay = null!;
    private HopCounter _hops;
    private long _frameEnd, _droppedActivity;
    private Ramp _reduction, _dry, _removed;

    /// <summary>
    /// A denoiser with an adaptive noise floor and 40 ms of latency. Set its parameters, then prepare it.
    /// </summary>
    public Denoiser()
        : base("denoise", "Removes background noise.")
    {
        Reduction = new("reduction", "Reduction", "dB", 0, 60, SoundReduction)
        {
            Description =
                $"The most that noise is turned down. Left alone, it is {SpeechReduction} when keeping speech.",
            IsLive = true,
            SmoothingMilliseconds = 50,
            WhenUnset = () => KeepsSpeech ? SpeechReduction : SoundReduction,
        };
        Parameters = [Reduction, Lag, Adaptation, Learn, IgnoreProfile, Residual, Dry, Bypass, Keep, Gate, Unlinked];
        Meters = [_voice];
        Slots = [new("profile", NoiseProfile.Kind, model => Profile = (NoiseProfile)model) { Learnt = () => Profile }];
    }

    /// <summary>
    /// <c>sound</c> keeps whatever stands out from steady noise. <c>speech</c> keeps only the nearest voice.
    /// </summary>
    public Parameter Keep { get; } = Parameter.Choice(
        "keep",
        "Keep",
        "All sound that stands out from steady noise, or only the nearest voice.",
        ["sound", "speech"],
        isLive: true);

    /// <summary>
    /// The most that noise is turned down, in dB. Until it is set, it is 18 for sound and 45 for speech.
    /// </summary>
    public Parameter Reduction { get; }

    /// <summary>When <c>on</c>, the output is silent while nobody speaks.</summary>
    public Parameter Gate { get; } = Parameter.Switch("gate", "Gate", "Silences the pauses in speech.");

    /// <summary>
    /// When <c>on</c>, each channel gets gains of its own. Otherwise they share them, and the image holds.
    /// </summary>
    public Parameter Unlinked { get; } = Parameter.Switch(
        "unlinked", "Unlinked", "Cleans each channel on its own, as for two people on two channels.", isLive: false);

    /// <summary>The most latency allowed, in milliseconds.</summary>
    public Parameter Lag { get; } = new("lag", "Lag", "ms", 0, 64, 40)
    {
        Description = "The most latency allowed; it cannot go below 10 ms. Longer is cleaner.",
    };

    /// <summary>How long a sound must last to count as noise, in seconds.</summary>
    public Parameter Adaptation { get; } = new("adaptation", "Adaptation", "s", 0.5, 30, 2.5)
    {
        Description = "How long a sound must last to count as noise. Longer spares held notes.",
        IsLive = true,
    };

    /// <summary>While this is <c>on</c>, the input is taken for noise and becomes the <see cref="Profile"/>.</summary>
    public Parameter Learn { get; } = Parameter.Switch(
        "learn", "Learn", "While on, the input is taken for noise and becomes the profile.", isButton: true);

    /// <summary>When <c>on</c>, the adaptive noise floor is used even though there is a profile.</summary>
    public Parameter IgnoreProfile { get; } =
        Parameter.Switch(
            "ignore-profile", "Ignore profile", "Goes back to the adaptive noise floor, and keeps the profile.");

    /// <summary>When <c>on</c>, the output is what would have been removed.</summary>
    public Parameter Residual { get; } =
        Parameter.Switch("residual", "Residual", "Gives what is removed instead of what is kept.", smoothing: 20);

    /// <summary>The share of the input mixed back in, from 0 to 1.</summary>
    public Parameter Dry { get; } =
        Parameter.Live("dry", "Dry", "", (0, 1), 0, "The share of the input that is mixed back in, in time.", 20);

    /// <summary>When <c>on</c>, the output is the input, with the same latency.</summary>
    public Parameter Bypass { get; } =
        Parameter.Switch("bypass", "Bypass", "Passes the input through, with the same latency.", smoothing: 20);

    /// <summary>
    /// The noise to remove; null for none but the adaptive floor. One that is set takes effect at the next Prepare. One
    /// that <see cref="Learn"/> makes acts at once, and survives Prepare. Not for the audio thread.
    /// </summary>
    public NoiseProfile? Profile
    {
        get => _learners.Where(each => each.Floor.HasNews).Select(each => each.Floor.Learnt()).ToArray() switch
        {
            [] => _profile,
            [NoiseProfile only] => only,
            NoiseProfile[] each => NoiseProfile.Mean(each),
        };
        set
        {
            _profile = value;
            Array.ForEach(_learners, each => each.Floor.HasNews = false);
        }
    }

    /// <summary>Whether to queue frames for <see cref="TryReadActivity"/>. Takes effect at the next Prepare.</summary>
    public bool KeepActivity { get; set; }

    /// <summary>Frames of activity that were lost because nobody read them in time.</summary>
    public long DroppedActivity => Volatile.Read(ref _droppedActivity);

    /// <summary>A frame's length, over which a gain spreads a sound.</summary>
    public override int Tail => Format.FramesIn(StftLayout.FrameMilliseconds);

    private StftLayout Layout => _separators[0].Analysis.Layout;

    private bool KeepsSpeech => Keep.Value != 0;

    /// <summary>The output as a mix of the input and what is removed from it.</summary>
    private (double Dry, double Removed) Mix => Bypass.IsOn ? (1, 0)
        : Residual.IsOn ? (Dry.Value, 1 - Dry.Value)
        : (1, Dry.Value - 1);

    /// <summary>
    /// Takes the oldest frame's voice activity, if <see cref="KeepActivity"/> is set and one is waiting. One thread at
    /// a time may read. Frames wait for sixteen seconds; newer ones are then lost.
    /// </summary>
    public bool TryReadActivity(out VoiceActivity activity)
    {
        activity = default;
        return _activity?.Read(new Span<VoiceActivity>(ref activity)) > 0;
    }

    /// <summary>
    /// Before Prepare: shows it the first <see cref="ProfileLearner.OpeningSeconds"/> of the sound that will come, so
    /// that it does not take a first word for noise.
    /// </summary>
    public void Preview(ProfileLearner opening) => _opening = opening.Opening;

    /// <inheritdoc/>
    protected override int OnPrepare()
    {
        _profile = Profile;
        _learners = Unlinked.IsOn
            ? FrameAnalysis.OfEach(Format, Format.Channels, Lag.Value, _profile)
            : [new FrameAnalysis(Format, Lag.Value, _profile)];
        _separators = Array.ConvertAll(_learners, analysis => new Separator(analysis));
        for (int i = 0; i < _opening.Length; i++)
        {
            if (_opening[i] is { } floor)
            {
                _learners[i].Floor.StartFrom(floor);
            }
        }

        _delay = new Delay(_learners[0].Latency * Format.Channels);
        _activity = KeepActivity ? new SpscRing<VoiceActivity>(WaitingFrames) : null;
        _droppedActivity = 0;
        return _learners[0].Latency;
    }

    /// <inheritdoc/>
    protected override void OnReset()
    {
        foreach (Separator separator in _separators)
        {
            separator.Reset();
        }

        _delay.Reset();
        _voice.Show(0);
        (_hops, _frameEnd) = (new HopCounter(Layout.Hop), Position);
        _reduction = new Ramp(Reduction.Value, (int)Reduction.SmoothingMilliseconds / StftLayout.HopMilliseconds);
        _dry = new Ramp(Mix.Dry, Format.FramesIn(Dry.SmoothingMilliseconds));
        _removed = new Ramp(Mix.Removed, Format.FramesIn(Dry.SmoothingMilliseconds));
    }

    /// <inheritdoc/>
    protected override void OnProcess(Span<float> samples)
    {
        (double dry, double removed) = Mix;
        _dry.MoveTo(dry);
        _removed.MoveTo(removed);

        // The last sample of a hop completes a frame, and leaves with the first sample of that frame's output.
        int channels = Format.Channels;
        while (!samples.IsEmpty)
        {
            int frames = Math.Max(1, _hops.Fit((samples.Length / channels) + 1) - 1);
            Span<float> piece = samples[..(frames * channels)];
            foreach (Separator separator in _separators)
            {
                separator.Analysis.Collect(piece, _hops.Filled);
            }

            if (_hops.Advance(frames))
            {
                ProcessFrame();
            }

            _delay.Process(piece);
            MixInto(piece, _hops.Filled - frames + 1);
            samples = samples[piece.Length..];
        }
    }

    private void ProcessFrame()
    {
        _reduction.MoveTo(Reduction.Value);
        var controls = new NoiseControls(Adaptation.Value, Learn.IsOn, UseProfile: !IgnoreProfile.IsOn);
        (float leastGain, bool gates) = ((float)Gain.FromDecibels(-_reduction.Next()), Gate.IsOn);
        (float probability, bool isSpeech) = (0, false);
        foreach (Separator separator in _separators)
        {
            separator.Step(controls, leastGain, KeepsSpeech, needsActivity: gates || _activity is not null);
            separator.Gate.Step(separator.Prior.Activity, gates);
            (probability, isSpeech) =
                (Math.Max(probability, separator.Prior.Activity), isSpeech || separator.Gate.IsSpeech);
        }

        _voice.Show(probability);
        _frameEnd += Layout.Hop;
        long middle = _frameEnd - (_separators[0].Prior.Lookahead * Layout.Hop) - (Layout.Synthesis.Length / 2);
        if (middle >= 0 && middle < SourceLength
            && _activity?.TryWrite([new((double)middle / Format.SampleRate, probability, isSpeech)]) == false)
        {
            Interlocked.Increment(ref _droppedActivity);
        }
    }

    private void MixInto(Span<float> piece, int offset)
    {
        int channels = Format.Channels, frames = piece.Length / channels;
        (Ramp dry, Ramp removed) = (_dry, _removed);
        for (int channel = 0; channel < channels; channel++)
        {
            Separator separator = _separators[channel % _separators.Length];
            ReadOnlySpan<float> noise = separator.Removed(channel).Slice(offset, frames);
            ReadOnlySpan<float> gate = separator.Gate.Gains.IsEmpty ? [] : separator.Gate.Gains.Slice(offset, frames);
            (dry, removed) = (_dry, _removed);
            (float dryShare, float noiseShare) = ((float)dry.Value, (float)removed.Value);
            Span<Floats> steadyMono =
                channels == 1 && !dry.IsMoving && !removed.IsMoving && gate.IsEmpty ? Vectors(piece) : [];
            for (int i = 0; i < steadyMono.Length; i++)
            {
                steadyMono[i] = (steadyMono[i] * dryShare) + (Vectors(noise)[i] * noiseShare);
            }

            for (int frame = steadyMono.Length * Floats.Count; frame < frames; frame++)
            {
                if (dry.IsMoving || removed.IsMoving)
                {
                    (dryShare, noiseShare) = ((float)dry.Next(), (float)removed.Next());
                }

                // What a closed gate removes is the whole input.
                ref float sample = ref piece[(frame * channels) + channel];
                float taken = gate.IsEmpty ? noise[frame] : float.Lerp(sample, noise[frame], gate[frame]);
                sample = (sample * dryShare) + (taken * noiseShare);
            }
        }

        (_dry, _removed) = (dry, removed);
    }
}

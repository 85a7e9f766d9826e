using PadRealtime.Engine;
using PadRealtime.Filterbanks;
using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Denoising;

/// <summary>
/// Removes background noise from speech, music and field recordings. It needs no set-up, but does better on held notes
/// with a <see cref="NoiseProfile"/>. All channels get the same gains.
/// </summary>
public sealed class Denoiser : Processor, ILearner
{
    private readonly GainRule _rule = new();
    private NoiseProfile? _profile;
    private FrameAnalysis? _learner;

    // Prepare sets these before Process can reach them.
    private FrameAnalysis _analysis = null!;
    private Delay _delay = null!;
    private float[] _bandRemoval = [], _binRemoval = [];
    private int _filled;
    private Ramp _reduction, _dry, _removed;

    /// <summary>
    /// A denoiser with an adaptive noise floor and 40 ms of latency. Set its parameters, then prepare it.
    /// </summary>
    public Denoiser()
        : base("denoise", "Removes background noise.") =>
        Parameters = [Reduction, Lag, Adaptation, Learn, IgnoreProfile, Residual, Dry, Bypass];

    /// <summary>The most that noise is turned down, in dB.</summary>
    public Parameter Reduction { get; } = new("reduction", "Reduction", "dB", 0, 60, 18)
    {
        Description = "The most that noise is turned down.",
        IsLive = true,
        SmoothingMilliseconds = 50,
    };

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
    public Parameter Learn { get; } =
        Parameter.Switch("learn", "Learn", "While on, the input is taken for noise and becomes the profile.");

    /// <summary>When <c>on</c>, the adaptive noise floor is used even though there is a profile.</summary>
    public Parameter IgnoreProfile { get; } =
        Parameter.Switch(
            "ignore-profile", "Ignore profile", "Goes back to the adaptive noise floor, and keeps the profile.");

    /// <summary>When <c>on</c>, the output is what would have been removed.</summary>
    public Parameter Residual { get; } =
        Parameter.Switch("residual", "Residual", "Gives what is removed instead of what is kept.", smoothing: 20);

    /// <summary>The share of the input mixed back in, from 0 to 1.</summary>
    public Parameter Dry { get; } = new("dry", "Dry", "", 0, 1, 0)
    {
        Description = "The share of the input that is mixed back in, in time.",
        IsLive = true,
        SmoothingMilliseconds = 20,
    };

    /// <summary>When <c>on</c>, the output is the input, with the same latency.</summary>
    public Parameter Bypass { get; } =
        Parameter.Switch("bypass", "Bypass", "Passes the input through, with the same latency.", smoothing: 20);

    /// <summary>
    /// The noise to remove; null for none but the adaptive floor. One that is set takes effect at the next Prepare. One
    /// that <see cref="Learn"/> makes acts at once, and survives Prepare. Not for the audio thread.
    /// </summary>
    public NoiseProfile? Profile
    {
        get => _learner?.Floor is { LearntFrames: > 0 } floor ? floor.Learnt() : _profile;
        set => (_profile, _learner) = (value, null);
    }

    /// <summary>The output as a mix of the input and what is removed from it.</summary>
    private (double Dry, double Removed) Mix => Bypass.IsOn ? (1, 0)
        : Residual.IsOn ? (Dry.Value, 1 - Dry.Value)
        : (1, Dry.Value - 1);

    string? ILearner.Save() => Profile is { } profile ? NoiseJson.Write(profile) : null;

    void ILearner.Restore(string json) => Profile = NoiseJson.Read(json);

    private protected override int OnPrepare()
    {
        _profile = Profile;
        _learner = _analysis = new FrameAnalysis(Format, Lag.Value, _profile);
        _delay = new Delay(_analysis.Latency * Format.Channels);
        _bandRemoval = new float[_analysis.Bands.Groups * Floats.Count];
        _binRemoval = new float[_analysis.Layout.PaddedBins];
        _filled = 0;
        _reduction = new Ramp(Reduction.Value, (int)Reduction.SmoothingMilliseconds / StftLayout.HopMilliseconds);
        _dry = new Ramp(Mix.Dry, Format.FramesIn(Dry.SmoothingMilliseconds));
        _removed = new Ramp(Mix.Removed, Format.FramesIn(Dry.SmoothingMilliseconds));
        return _analysis.Latency;
    }

    private protected override void OnProcess(Span<float> samples)
    {
        (double dry, double removed) = Mix;
        _dry.MoveTo(dry);
        _removed.MoveTo(removed);

        // The last sample of a hop completes a frame, and leaves with the first sample of that frame's output.
        int channels = Format.Channels, hop = _analysis.Layout.Hop;
        while (!samples.IsEmpty)
        {
            bool completes = _filled == hop - 1;
            int frames = completes ? 1 : Math.Min(samples.Length / channels, hop - 1 - _filled);
            Span<float> piece = samples[..(frames * channels)];
            _analysis.Collect(piece, _filled);
            _filled += frames;
            if (completes)
            {
                _filled = 0;
                ProcessFrame();
            }

            _delay.Process(piece);
            MixInto(piece, _filled - frames + 1);
            samples = samples[piece.Length..];
        }
    }

    /// <summary>
    /// Synthesises the noise rather than the signal, so that with no reduction the input comes out exactly.
    /// </summary>
    private void ProcessFrame()
    {
        _analysis.Step(new NoiseControls(Adaptation.Value, Learn.IsOn, UseProfile: !IgnoreProfile.IsOn));
        _reduction.MoveTo(Reduction.Value);
        Floats least = All((float)Gain.FromDecibels(-_reduction.Next()));
        Span<Floats> shares = Vectors(_bandRemoval.AsSpan());
        _rule.Apply(_analysis.Cues, shares);
        foreach (ref Floats share in shares)
        {
            share = Floats.One - Max(share, least);
        }

        _analysis.Bands.Spread(_bandRemoval, _binRemoval);
        for (int channel = 0; channel < _analysis.Channels.Length; channel++)
        {
            Spectrum spectrum = _analysis.Spectra[channel];
            spectrum.Multiply(Vectors(_binRemoval.AsSpan()));
            _analysis.Channels[channel].Synthesise(spectrum);
        }
    }

    private void MixInto(Span<float> piece, int offset)
    {
        Stft[] channels = _analysis.Channels;
        (Ramp dry, Ramp removed) = (_dry, _removed);
        for (int channel = 0; channel < channels.Length; channel++)
        {
            ReadOnlySpan<float> noise = channels[channel].Output.Slice(offset, piece.Length / channels.Length);
            (dry, removed) = (_dry, _removed);
            (float dryShare, float noiseShare) = ((float)dry.Value, (float)removed.Value);
            Span<Floats> steadyMono = channels.Length == 1 && !dry.IsMoving && !removed.IsMoving ? Vectors(piece) : [];
            for (int i = 0; i < steadyMono.Length; i++)
            {
                steadyMono[i] = (steadyMono[i] * dryShare) + (Vectors(noise)[i] * noiseShare);
            }

            for (int frame = steadyMono.Length * Floats.Count; frame < noise.Length; frame++)
            {
                if (dry.IsMoving || removed.IsMoving)
                {
                    (dryShare, noiseShare) = ((float)dry.Next(), (float)removed.Next());
                }

                ref float sample = ref piece[(frame * channels.Length) + channel];
                sample = (sample * dryShare) + (noise[frame] * noiseShare);
            }
        }

        (_dry, _removed) = (dry, removed);
    }
}

using PadRealtime.Denoising.Hum;
using PadRealtime.Denoising.Speech;
using PadRealtime.Spectral;
using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Denoising;

/// <summary>
/// Finds what is to be taken out of some linked channels: the hum, then each band's share of noise. It synthesises that
/// rather than what is kept, so that with no reduction the input comes out exactly.
/// </summary>
internal sealed class Separator
{
    private readonly HumCanceller _hum;
    private readonly GainRule _rule = new();
    private readonly float[] _bandRemoval, _binRemoval;
    private readonly int _audibleGroups;
    private float _humShare;

    public Separator(FrameAnalysis analysis)
    {
        Analysis = analysis;
        _hum = new HumCanceller(analysis.Layout, analysis.Channels.Length, analysis.Latency);
        (Prior, Gate) = (new SpeechPrior(analysis, SpeechWeights.Shipped), new VoiceGate(analysis.Layout.Hop));
        _audibleGroups = Groups(analysis.Bands.Centres().Count(hertz => hertz <= GainRule.HighestHertz));
        _bandRemoval = new float[analysis.Bands.Groups * Floats.Count];
        _binRemoval = new float[analysis.Layout.PaddedBins];
    }

    public FrameAnalysis Analysis { get; }

    public SpeechPrior Prior { get; }

    public VoiceGate Gate { get; }

    /// <summary>What to subtract from the hop that is now due out.</summary>
    public ReadOnlySpan<float> Removed(int channel) => Analysis.Channels[channel - Analysis.FirstChannel].Output;

    public void Reset()
    {
        Analysis.Reset();
        _hum.Reset();
        Prior.Reset();
        Gate.Reset();
        _humShare = 0;
    }

    /// <summary>Takes the hop that the analysis has collected.</summary>
    /// <param name="controls">Where the noise floor comes from.</param>
    /// <param name="leastGain">What is left of pure noise.</param>
    /// <param name="keepsSpeech">Whether the prior gives the gains.</param>
    /// <param name="needsActivity">Whether the prior must run even if it does not.</param>
    public void Step(in NoiseControls controls, float leastGain, bool keepsSpeech, bool needsActivity)
    {
        _hum.Step(Analysis.Channels);
        Span<Floats> shares = Vectors(_bandRemoval.AsSpan());
        if (keepsSpeech)
        {
            Analysis.StepFloor(controls);
            Prior.Step();
            Prior.Gains.CopyTo(_bandRemoval);
        }
        else
        {
            Analysis.Step(controls);
            _rule.Apply(Analysis.Cues, shares);
            GainRule.SpareUltrasound(Analysis.Cues[_audibleGroups..], shares[_audibleGroups..]);
            if (needsActivity)
            {
                Prior.Step();
            }
            else
            {
                Prior.Rest();
            }
        }

        foreach (ref Floats share in shares)
        {
            share = Floats.One - Max(share, All(leastGain));
        }

        Analysis.Bands.Spread(_bandRemoval, _binRemoval);
        for (int channel = 0; channel < Analysis.Channels.Length; channel++)
        {
            (Stft stft, Spectrum spectrum) = (Analysis.Channels[channel], Analysis.Spectra[channel]);
            spectrum.Multiply(Vectors(_binRemoval.AsSpan()));
            stft.Synthesise(spectrum);
            stft.AddToOutput(_hum.Removed(channel), _humShare, 1 - leastGain);
        }

        _humShare = 1 - leastGain;
    }
}

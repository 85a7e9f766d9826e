using PadRealtime.Spectral;

namespace PadRealtime.Denoising.Speech;

/// <summary>
/// Decides from each frame's probability whether someone is speaking, and fades the pauses out. It is quick to open and
/// slow to close, since a clipped word costs more than a moment of noise. The frame reaches further than the hop that
/// is leaving, so the gate is open before the word arrives.
/// </summary>
internal sealed class VoiceGate(int hop)
{
    private const float Opens = 0.4f, StaysOpen = 0.15f;

    /// <summary>Longer than the closure of a stop, or most gaps between words.</summary>
    private const int HeldFrames = 320 / StftLayout.HopMilliseconds;

    private const float ClosingFrames = 80f / StftLayout.HopMilliseconds;

    private readonly float[] _gains = new float[hop];
    private int _framesLeft;
    private float _before, _gain;

    public bool IsSpeech => _framesLeft > 0;

    /// <summary>One for each sample of the hop that is leaving; empty when they are all 1.</summary>
    public ReadOnlySpan<float> Gains => _gains.AsSpan(0, _before < 1 || _gain < 1 ? _gains.Length : 0);

    public void Reset() => (_framesLeft, _before, _gain) = (0, float.NaN, float.NaN);

    public void Step(float probability, bool silencesPauses)
    {
        _framesLeft = probability > (IsSpeech ? StaysOpen : Opens) ? HeldFrames : Math.Max(0, _framesLeft - 1);
        _before = !float.IsNaN(_gain) ? _gain : silencesPauses ? 0 : 1;
        _gain = IsSpeech || !silencesPauses ? 1 : MathF.Max(0, _before - (1 / ClosingFrames));
        for (int i = 0, count = Gains.Length; i < count; i++)
        {
            _gains[i] = float.Lerp(_before, _gain, (i + 1f) / count);
        }
    }
}

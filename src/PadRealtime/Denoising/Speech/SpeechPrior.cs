using PadRealtime.Numerics;
using PadRealtime.Spectral;
using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Denoising.Speech;

/// <summary>The share of each band that is the nearest voice, and whether there is one, from a learnt prior.</summary>
internal sealed class SpeechPrior
{
    /// <summary>After half a second of digital silence, what comes next is heard as a new stream.</summary>
    private const int ForgettingFrames = 500 / StftLayout.HopMilliseconds;

    private readonly FrameAnalysis _analysis;
    private readonly SpeechFeatures _features;
    private readonly SpeechNetwork _network;
    private readonly Regridding _toBands;
    private readonly float[] _cells = new float[SpeechGrid.Cells];

    /// <summary>The network looks one frame ahead at most, so with a longer lag its gains wait their turn.</summary>
    private readonly float[][] _waiting;

    private int _silentFrames = ForgettingFrames, _oldest;

    public SpeechPrior(FrameAnalysis analysis, SpeechWeights weights)
    {
        (_analysis, _network) = (analysis, new SpeechNetwork(weights));
        _features = new SpeechFeatures(analysis.Layout, analysis.Bands, looksAhead: Lookahead > 0);
        _toBands = new Regridding(SpeechGrid.CellHertz(), analysis.Bands.Centres());
        _waiting = new float[analysis.LagFrames - Lookahead + 1][];
        for (int i = 0; i < _waiting.Length; i++)
        {
            _waiting[i] = new float[analysis.Bands.Groups * Floats.Count];
        }
    }

    /// <summary>How many frames are newer than the one that <see cref="Activity"/> is of.</summary>
    public int Lookahead => Math.Min(_analysis.LagFrames, 1);

    /// <summary>The probability of a voice.</summary>
    public float Activity { get; private set; }

    /// <summary>For the frame a whole lag ago.</summary>
    public ReadOnlySpan<float> Gains => _waiting[_oldest];

    /// <summary>Takes the place of a step that nobody needs. The next one starts afresh.</summary>
    public void Rest() => (_silentFrames, Activity) = (ForgettingFrames, 0);

    public void Reset()
    {
        Rest();
        Restart();
    }

    /// <summary>Call it after each step of the analysis.</summary>
    public void Step()
    {
        if (_silentFrames == ForgettingFrames)
        {
            if (_analysis.IsSilent)
            {
                Activity = 0;
                return;
            }

            Restart();
        }

        _silentFrames = _analysis.IsSilent ? _silentFrames + 1 : 0;
        _features.Step(_analysis.Power, _analysis.Floor.Noise, _analysis.IsWhole);
        _network.Step(_features.Inputs, _features.Cues, _features.IsOddFrame, _cells);
        foreach (ref Floats cell in Vectors(_cells.AsSpan()))
        {
            cell = GainRule.Gain(cell);
        }

        _toBands.Apply(_cells, _waiting[_oldest]);
        _oldest = (_oldest + 1) % _waiting.Length;
        Activity = 1 / (1 + MathF.Exp(-_network.VoiceOdds));
    }

    private void Restart()
    {
        _features.Reset();
        _network.Reset();
        foreach (float[] gains in _waiting)
        {
            gains.AsSpan().Fill(1);
        }
    }
}

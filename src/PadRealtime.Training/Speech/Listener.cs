using PadRealtime.Denoising;
using PadRealtime.Denoising.Speech;
using PadRealtime.Engine;
using PadRealtime.Numerics;
using PadRealtime.Spectral;
using static PadRealtime.Denoising.Speech.SpeechGrid;

namespace PadRealtime.Training.Speech;

/// <summary>
/// One denoiser's life: scene after scene through the product's own analysis, with the truth beside it. The network's
/// state lasts as long, so it meets changes of talker, noise and level, and minutes of running.
/// </summary>
internal sealed class Listener
{
    /// <summary>Brings the strong cells of a voice at unit level to a power of about 1.</summary>
    private const float PowerScale = 1e4f;

    private const int HeldFrames = 3;

    private readonly Sounds _sounds;
    private readonly NoiseStock _noises;
    private readonly Studio _dice;
    private readonly FrameAnalysis _analysis;
    private readonly Stft _truth;
    private readonly Spectrum _clean;
    private readonly Regridding _toCells;
    private readonly float[] _bins, _hop;
    private readonly int _audibleCells;
    private Mixture _scene = new([], []);
    private int _setting, _played, _sinceVoice = HeldFrames;
    private float _gain;

    public Listener(Sounds sounds, NoiseStock noises, int seed)
    {
        (_sounds, _noises, _dice) = (sounds, noises, new Studio(seed, Corpus.Rate));
        int rate = _dice.Pick((48_000, 80), (16_000, 16), (8000, 4));
        double lag = _dice.Pick((40.0, 82), (_dice.Between(8, 34), 18));
        _analysis = new FrameAnalysis(new StreamFormat(rate, 1), lag, profile: null);
        StftLayout layout = _analysis.Layout;
        Features = new SpeechFeatures(layout, _analysis.Bands, _analysis.LagFrames > 0);
        _truth = new Stft(layout, new RealFft(layout.FftSize));
        _clean = new Spectrum(layout.PaddedBins);
        _toCells =
            new Regridding([.. Enumerable.Range(0, layout.Bins).Select(k => k * layout.HertzPerBin)], CellHertz());
        _audibleCells = CellHertz().Count(hertz => hertz <= rate / 2.0);
        (_bins, _hop) = (new float[layout.PaddedBins], new float[layout.Hop]);
        NextScene();
    }

    public SpeechFeatures Features { get; }

    /// <summary>In each cell: the mixture's power, the voice's, and the real part of their product.</summary>
    public float[] Noisy { get; } = new float[Cells];

    public float[] Clean { get; } = new float[Cells];

    public float[] Cross { get; } = new float[Cells];

    public bool IsVoice => _sinceVoice < HeldFrames;

    /// <param name="isJudged">Whether the truth is wanted for this frame, as it is for every other one.</param>
    public void Step(bool isJudged)
    {
        if (_played + _hop.Length > _scene.Noisy.Length)
        {
            NextScene();
        }

        Span<Floats> hop = Lanes.Vectors(_hop.AsSpan()), played = Lanes.Vectors(_scene.Noisy.AsSpan(_played));
        for (int i = 0; i < hop.Length; i++)
        {
            hop[i] = played[i] * _gain;
        }

        _analysis.Collect(_hop, 0);
        _analysis.StepFloor(new NoiseControls(2.5, Learn: false, UseProfile: false));
        Features.Step(_analysis.Power, _analysis.Floor.Noise, _analysis.IsWhole);

        played = Lanes.Vectors(_scene.Clean.AsSpan(_played));
        hop = Lanes.Vectors(_truth.Input);
        for (int i = 0; i < hop.Length; i++)
        {
            hop[i] = played[i] * _gain;
        }

        // With a lag, the frame that is judged is the one before.
        _played += _hop.Length;
        if (isJudged == (_analysis.LagFrames == 0))
        {
            _truth.Analyse(_clean);
        }
        else
        {
            _truth.Skip();
        }

        if (!isJudged)
        {
            return;
        }

        Correlate(_analysis.Spectra[0], _analysis.Spectra[0], Noisy);
        Correlate(_clean, _clean, Clean);
        Correlate(_analysis.Spectra[0], _clean, Cross);

        // A voice is within 27 dB of its usual level.
        _sinceVoice = Lanes.Dot(Clean, Loss.Widths) > Loss.VoicePower / 500 ? 0 : _sinceVoice + 1;
    }

    private void NextScene()
    {
        if (_gain == 0 || _dice.Chance(0.45))
        {
            _setting = (int)_dice.Between(0, int.MaxValue);
            _gain = (float)Studio.Amplitude(-30 + _dice.Spread(7));
        }

        _scene = new Mixer(_sounds, _setting, (int)_dice.Between(0, int.MaxValue))
            .Draw(_noises, _analysis.Layout.SampleRate);
        _played = 0;
    }

    private void Correlate(Spectrum a, Spectrum b, float[] cells)
    {
        Span<Floats> bins = Lanes.Vectors(_bins.AsSpan());
        float scale = PowerScale / (_gain * _gain);
        for (int i = 0, k = 0; i < bins.Length; i++, k += Floats.Count)
        {
            bins[i] =
                ((new Floats(a.Re, k) * new Floats(b.Re, k)) + (new Floats(a.Im, k) * new Floats(b.Im, k))) * scale;
        }

        _toCells.Apply(_bins, cells);
        cells.AsSpan(_audibleCells).Clear();
    }
}

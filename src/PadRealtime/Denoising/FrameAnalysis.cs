using PadRealtime.Engine;
using PadRealtime.Numerics;
using PadRealtime.Spectral;
using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Denoising;

/// <summary>
/// From hops of sound to the spectra and <see cref="Cues"/> of the frame a lag ago. The channels share one set of cues,
/// from their mean power, so they get the same gains and the stereo image holds.
/// </summary>
internal sealed class FrameAnalysis
{
    /// <summary>A hop and a quarter: any less, and the frames would hardly overlap.</summary>
    private const double ShortestMilliseconds = 10;

    private readonly Spectrum[] _spectra;
    private readonly float[] _binPower;
    private readonly BandArray _power;
    private readonly CueFinder _finder;
    private readonly int _lagFrames;
    private int _newest, _soundingHops;

    public FrameAnalysis(StreamFormat format, double lagMilliseconds, NoiseProfile? profile)
    {
        // The lag first lengthens the synthesis window, and what is left over buys frames for the smoother.
        int budget = (int)(Math.Max(lagMilliseconds, ShortestMilliseconds) * format.SampleRate / 1000);
        Layout = new StftLayout(format.SampleRate, budget);
        _lagFrames = (budget - Layout.Synthesis.Length) / Layout.Hop;

        var fft = new RealFft(Layout.FftSize);
        Channels = new Stft[format.Channels];
        _spectra = new Spectrum[format.Channels * (_lagFrames + 1)];
        for (int i = 0; i < _spectra.Length; i++)
        {
            Channels[i % Channels.Length] ??= new Stft(Layout, fft);
            _spectra[i] = new Spectrum(Layout.PaddedBins);
        }

        Bands = new Bands(Layout);
        _binPower = new float[Layout.PaddedBins];
        _power = new BandArray(Bands.Count);
        _finder = new CueFinder(Layout, Bands, _lagFrames);
        Floor = new NoiseFloor(Layout, Bands, profile);
        Stride = format.Channels;
    }

    /// <summary>The first of its channels among those of the stream.</summary>
    public int FirstChannel { get; private init; }

    public StftLayout Layout { get; }

    public Bands Bands { get; }

    public Stft[] Channels { get; }

    public NoiseFloor Floor { get; }

    /// <summary>Frames from a sample's arrival until the last frame that covers it has been synthesised.</summary>
    public int Latency => Layout.Synthesis.Length - 1 + (_lagFrames * Layout.Hop);

    public Span<Cues> Cues => _finder.Cues;

    /// <summary>Each channel's spectrum a lag ago.</summary>
    public ReadOnlySpan<Spectrum> Spectra => SpectraAt((_newest + 1) % (_lagFrames + 1));

    /// <summary>Whether no hop of the newest frame is digital silence.</summary>
    public bool IsWhole => _soundingHops == StftLayout.HopsPerFrame;

    /// <summary>Whether the newest hop is digital silence.</summary>
    public bool IsSilent => _soundingHops == 0;

    /// <summary>How many frames are newer than <see cref="Spectra"/>.</summary>
    public int LagFrames => _lagFrames;

    /// <summary>The newest frame's power in each band.</summary>
    public ReadOnlySpan<float> Power => _power.Values;

    /// <summary>How many channels the stream has.</summary>
    private int Stride { get; init; }

    /// <summary>One for each of the first few channels of a stream, alone.</summary>
    public static FrameAnalysis[] OfEach(
        StreamFormat format, int count, double lagMilliseconds, NoiseProfile? profile) =>
    [
        .. Enumerable.Range(0, count).Select(channel =>
            new FrameAnalysis(format with { Channels = 1 }, lagMilliseconds, profile?.Of(channel, format.Channels))
            {
                FirstChannel = channel,
                Stride = format.Channels,
            }),
    ];

    public void Reset()
    {
        foreach (Stft channel in Channels)
        {
            channel.Reset();
        }

        foreach (Spectrum spectrum in _spectra)
        {
            Clear(spectrum.Re, spectrum.Im);
        }

        _finder.Reset();
        Floor.Reset();
        _soundingHops = 0;
    }

    /// <summary>Puts interleaved frames into the next hop, <paramref name="offset"/> frames in.</summary>
    public void Collect(ReadOnlySpan<float> samples, int offset)
    {
        for (int channel = 0; channel < Channels.Length; channel++)
        {
            Span<float> input = Channels[channel].Input.Slice(offset, samples.Length / Stride);
            Sanitiser.Extract(samples, FirstChannel + channel, Stride, input);
        }
    }

    /// <summary>Analyses the hop that has been collected.</summary>
    public void Step(in NoiseControls controls)
    {
        StepFloor(controls);
        _finder.Step(_power, Floor, IsWhole);
    }

    /// <summary>Analyses it only as far as the noise floor, which is all that a profile needs.</summary>
    public void StepFloor(in NoiseControls controls)
    {
        _newest = (_newest + 1) % (_lagFrames + 1);
        _binPower.AsSpan().Fill(NoiseFloor.Least);
        bool isSounding = false;
        for (int channel = 0; channel < Channels.Length; channel++)
        {
            Spectrum spectrum = SpectraAt(_newest)[channel];
            isSounding |= Channels[channel].Input.ContainsAnyExcept(0f);
            Channels[channel].Analyse(spectrum);
            spectrum.AddPowerTo(Vectors(_binPower.AsSpan()), 1f / Channels.Length);
        }

        _soundingHops = isSounding ? Math.Min(_soundingHops + 1, StftLayout.HopsPerFrame) : 0;
        Bands.Average(_binPower, _power.Values);
        _power.Mirror(Floats.Count);
        Floor.Step(_power, IsWhole, controls);
    }

    private ReadOnlySpan<Spectrum> SpectraAt(int slot) => _spectra.AsSpan(slot * Channels.Length, Channels.Length);
}

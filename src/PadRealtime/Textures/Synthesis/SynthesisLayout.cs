using PadRealtime.Engine;
using PadRealtime.Filterbanks;
using PadRealtime.Numerics;
using PadRealtime.Spectral;

namespace PadRealtime.Textures.Synthesis;

/// <summary>
/// How textures are synthesised at one sample rate: envelopes once a hop, and carriers a frame at a time.
/// </summary>
internal sealed class SynthesisLayout
{
    /// <summary>No texture has sound above 22 kHz, and by here the highest band is 55 dB down.</summary>
    private const double HighestHertz = 32_000;

    public SynthesisLayout(int sampleRate)
    {
        SampleRate = sampleRate;
        Hop = new StreamFormat(sampleRate, 1).FramesIn(1);
        Filters = TextureBands.Filters(sampleRate);
        Fft = new RealFft((int)BitOperations.RoundUpToPowerOf2((uint)(0.08 * sampleRate)));
        double[] hertz = [.. Enumerable.Range(0, Fft.Bins).Select(k => k * HertzPerBin).Where(f => f < HighestHertz)];
        Responses = [.. Filters.Select(band => band.Response(hertz))];
        Window = Tapers.Sample(Tapers.Sine, Fft.Size, offset: 0.5);
    }

    public int SampleRate { get; }

    /// <summary>Frames in a hop, about 1 ms. Resynthesis needs it to be the tracker's.</summary>
    public int Hop { get; }

    public float HopSeconds => (float)Hop / SampleRate;

    public GammatoneBand[] Filters { get; }

    /// <summary>The transform of a frame of carriers, for one thread at a time.</summary>
    public RealFft Fft { get; }

    public double HertzPerBin => (double)SampleRate / Fft.Size;

    /// <summary>Each filter's power gain at each bin below <see cref="HighestHertz"/>.</summary>
    public float[][] Responses { get; }

    /// <summary>Its squares add to 1 at half a frame apart.</summary>
    public float[] Window { get; }

    /// <summary>Hops from an envelope to its sound: the delay of the slowest filter.</summary>
    public int DelayHops => DelayOf(0);

    public int DelayOf(int band) => (int)Math.Round(Filters[Math.Min(band, Filters.Length - 1)].Delay / Hop);

    /// <summary>1 for each of a group's bands that the sample rate has room for, and 0 for the rest.</summary>
    public Floats Present(int group) => Lanes.Gather(group, TextureBands.Count, band => band < Filters.Length ? 1 : 0);

    public SpectrumGrid Grid(int cells) => new(cells, Fft.Bins, HertzPerBin);
}

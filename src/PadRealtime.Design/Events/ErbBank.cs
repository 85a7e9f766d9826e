using PadRealtime.Spectral;

namespace PadRealtime.Design.Events;

/// <summary>
/// A recording in 16 bands of equal width on the ERB scale (Wilkinson et al. 2018, section 3). The filters have no
/// delay and their powers sum to one, so bands that are played on unrelated carriers add up to the recording's level.
/// </summary>
internal sealed class ErbBank
{
    public const int Bands = 16;

    private const double LowestHertz = 30, HighestHertz = 20_000;

    /// <summary>The share of a band's width over which it gives way to the next.</summary>
    private const double Crossover = 0.5;

    /// <summary>No filter rings for longer.</summary>
    private const double RingSeconds = 0.1;

    private readonly RealFft _fft;
    private readonly float[] _re, _im;
    private readonly double _lowest = Erb.Number(LowestHertz), _spacing;

    public ErbBank(ReadOnlySpan<float> sound, int sampleRate)
    {
        (Frames, SampleRate) = (sound.Length, sampleRate);
        _spacing = (Erb.Number(Math.Min(HighestHertz, sampleRate / 2.0)) - _lowest) / Bands;
        _fft = new RealFft(RingFft.SizeFor(Frames + (int)(RingSeconds * sampleRate)));
        (_re, _im) = (new float[_fft.PaddedBins], new float[_fft.PaddedBins]);
        float[] padded = new float[_fft.Size];
        sound.CopyTo(padded);
        _fft.Forward(padded, _re, _im);
    }

    public int Frames { get; }

    public int SampleRate { get; }

    /// <summary>A band's lower half-power point, in Hz.</summary>
    public double Edge(double band) => Erb.Hertz(_lowest + (band * _spacing));

    public double Width(int band) => Edge(band + 1) - Edge(band);

    public float[] Read(int band)
    {
        float[] re = new float[_re.Length], im = new float[_im.Length], samples = new float[_fft.Size];
        double binHertz = (double)SampleRate / _fft.Size;
        int first = (int)Math.Max(1, Edge(band - Crossover) / binHertz);
        for (int bin = first; bin < Math.Min(_fft.Bins, Edge(band + 1 + Crossover) / binHertz); bin++)
        {
            double place = ((Erb.Number(bin * binHertz) - _lowest) / _spacing) - band;
            float gain = (float)(Rise(place) * Rise(1 - place));
            (re[bin], im[bin]) = (gain * _re[bin], gain * _im[bin]);
        }

        _fft.Inverse(re, im, samples);
        return samples[..Frames];
    }

    private static double Rise(double place) => Math.Sin(Math.PI / 2 * Math.Clamp(0.5 + (place / Crossover), 0, 1));
}

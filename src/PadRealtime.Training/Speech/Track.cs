using PadRealtime.Spectral;
using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Training.Speech;

/// <summary>A scene's length of sound as one spectrum, where filters and rooms cost little.</summary>
internal sealed class Track
{
    public const int Length = 1 << 18;

    /// <summary>Filters are worked out once for this many bins, which is about 6 Hz.</summary>
    private const int Step = 32;

    private const double HertzPerBin = (double)Corpus.Rate / Length;

    private static readonly ThreadLocal<RealFft> Fft = new(() => new RealFft(Length));

    private readonly Spectrum _bins = new(Fft.Value!.PaddedBins);

    public Track(float[] sound) => Fft.Value!.Forward(sound, _bins.Re, _bins.Im);

    private Track(Track other)
    {
        other._bins.Re.CopyTo(_bins.Re, 0);
        other._bins.Im.CopyTo(_bins.Im, 0);
    }

    /// <summary>An impulse response of unit energy, with the direct sound first.</summary>
    public static Track Room(Clip response)
    {
        int direct = Math.Max(0, Array.FindIndex(response.Samples, x => Math.Abs((int)x) > short.MaxValue / 2) - 24);
        float[] sound = new float[Length];
        response.AddTo(sound, direct, 1, 1 / Math.Sqrt(response.Samples.Length), fadeIn: 1);
        return new Track(sound);
    }

    public Track Copy() => new(this);

    public void CopyTo(float[] sound)
    {
        _bins.Im[0] = _bins.Im[Length / 2] = 0;
        Fft.Value!.Inverse(_bins.Re, _bins.Im, sound);
    }

    public void Filter(Func<double, double> decibels)
    {
        Span<Floats> re = Vectors(_bins.Re.AsSpan()), im = Vectors(_bins.Im.AsSpan());
        float gain = 0;
        for (int i = 0, bin = 0; i < re.Length; i++, bin += Floats.Count)
        {
            gain = bin % Step == 0 ? (float)Studio.Amplitude(decibels((bin + (Step / 2)) * HertzPerBin)) : gain;
            (re[i], im[i]) = (re[i] * gain, im[i] * gain);
        }
    }

    public void Reverberate(Track room, float dry, float wet)
    {
        Span<Floats> re = Vectors(_bins.Re.AsSpan()), im = Vectors(_bins.Im.AsSpan());
        Span<Floats> roomRe = Vectors(room._bins.Re.AsSpan()), roomIm = Vectors(room._bins.Im.AsSpan());
        for (int i = 0; i < re.Length; i++)
        {
            Floats a = (roomRe[i] * wet) + All(dry), b = roomIm[i] * wet;
            (re[i], im[i]) = ((re[i] * a) - (im[i] * b), (re[i] * b) + (im[i] * a));
        }
    }

    /// <summary>
    /// Gives a dull recording treble, copied from its own top octave so that it comes and goes with it. Most of the
    /// corpus has none, and the network would learn that treble is always noise.
    /// </summary>
    /// <param name="slope">How fast the new treble falls, in dB for each kHz.</param>
    public void Brighten(double slope)
    {
        const int Width = 2048, FirstModel = 14, Models = 5;
        double Power(int block)
        {
            Span<float> re = _bins.Re.AsSpan(block * Width, Width), im = _bins.Im.AsSpan(block * Width, Width);
            return Dot(re, re) + Dot(im, im) + 1e-20;
        }

        double[] models = [.. Enumerable.Range(FirstModel, Models).Select(Power)];
        for (int block = FirstModel + Models; block < Length / 2 / Width; block++)
        {
            int model = (block - FirstModel) % Models;
            double kilohertz = (block - FirstModel - (Models / 2)) * Width * HertzPerBin / 1000;
            double wanted = models.Average() * Studio.Amplitude(-2 * slope * kilohertz), held = Power(block);
            if (held < wanted / 8)
            {
                float gain = (float)Math.Sqrt(wanted / models[model]);
                for (int i = 0, from = (FirstModel + model) * Width, to = block * Width; i < Width; i++)
                {
                    _bins.Re[to + i] += gain * _bins.Re[from + i];
                    _bins.Im[to + i] += gain * _bins.Im[from + i];
                }
            }
        }
    }
}

using PadRealtime.Filterbanks;
using PadRealtime.Numerics;
using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Textures.Learning;

/// <summary>
/// Compressed Hilbert envelopes in half-cosine bands, as in McDermott and Simoncelli's (2011) model of how textures are
/// heard. Unlike the tracker's, they are symmetric in time and keep the carriers' own fluctuation.
/// </summary>
internal sealed class Cochlea
{
    public const float Compression = 0.3f;

    private readonly RealFft _fft;
    private readonly Band[] _bands;
    private readonly Dictionary<int, ComplexFft> _transforms = [];
    private readonly int _decimation, _margin;

    public Cochlea(int sampleRate)
    {
        _decimation = 1 << BitOperations.Log2((uint)(sampleRate / 500));
        _fft = new RealFft(_decimation * 2048);
        PerSecond = (double)sampleRate / _decimation;
        _margin = (int)(0.06 * PerSecond);

        double hertzPerBin = (double)sampleRate / _fft.Size;
        double spacing =
            (Erb.Number(TextureBands.Centres[^1]) - Erb.Number(TextureBands.Centres[0])) / (TextureBands.Count - 1);
        _bands = [.. TextureBands.Filters(sampleRate).Select(filter =>
        {
            double centre = Erb.Number(filter.Centre);
            int first = (int)(Erb.Hertz(centre - spacing) / hertzPerBin) + 1;
            int end = Math.Min(_fft.Bins, (int)(Erb.Hertz(centre + spacing) / hertzPerBin));
            return new Band(first, [.. Enumerable.Range(first, end - first).Select(
                k => (float)Math.Cos(Math.PI / 2 * (Erb.Number(k * hertzPerBin) - centre) / spacing) / _fft.Size)]);
        })];
    }

    /// <summary>The envelopes' values a second: from 500 to 1,000.</summary>
    public double PerSecond { get; }

    /// <summary>Each band's envelope, without the ends of the sound, and its mean power.</summary>
    public (float[][] Envelopes, double[] Powers) Hear(float[] sound)
    {
        int length = (sound.Length / _decimation) - (2 * _margin), stride = (_fft.Size / _decimation) - (2 * _margin);
        float[][] envelopes = [.. _bands.Select(_ => new float[length])];
        double[] powers = new double[_bands.Length];
        float[] frame = new float[_fft.Size], re = new float[_fft.Size], im = new float[_fft.Size];
        var spectrum = new Spectrum(_fft.PaddedBins);
        for (int start = 0; start < length; start += stride)
        {
            Array.Clear(frame);
            sound.AsSpan(start * _decimation, Math.Min(frame.Length, sound.Length - (start * _decimation))).CopyTo(
                frame);
            _fft.Forward(frame, spectrum.Re, spectrum.Im);
            for (int band = 0; band < _bands.Length; band++)
            {
                Span<float> piece = envelopes[band].AsSpan(start, Math.Min(stride, length - start));
                powers[band] += Hear(spectrum, _bands[band], re, im, piece) / length;
            }
        }

        return (envelopes, powers);
    }

    /// <summary>Fills in a piece of one band's envelope, and returns the sum of its power.</summary>
    private double Hear(Spectrum spectrum, Band band, Span<float> re, Span<float> im, Span<float> envelope)
    {
        // A band moved down to zero has the same envelope, and needs only a short transform.
        int size = Math.Max(_fft.Size / _decimation, (int)BitOperations.RoundUpToPowerOf2((uint)band.Gains.Length));
        int group = size * _decimation / _fft.Size;
        re[..size].Clear();
        im[..size].Clear();
        AddProduct(band.Gains, spectrum.Re.AsSpan(band.First), re);
        AddProduct(band.Gains, spectrum.Im.AsSpan(band.First), im);
        if (!_transforms.TryGetValue(size, out ComplexFft? transform))
        {
            _transforms[size] = transform = new ComplexFft(size);
        }

        transform.Forward(im, re);
        Span<Floats> powers = Vectors(re[..size]), compressed = Vectors(im[..size]);
        for (int i = 0; i < powers.Length; i++)
        {
            powers[i] = MulAdd(powers[i], powers[i], MulAdd(compressed[i], compressed[i], All(1e-30f)));
            compressed[i] = Exp(Log(powers[i]) * (Compression / 2));
        }

        double power = 0;
        for (int t = 0, i = _margin * group; t < envelope.Length; t++)
        {
            float sum = 0, energy = 0;
            for (int end = i + group; i < end; i++)
            {
                (sum, energy) = (sum + im[i], energy + re[i]);
            }

            (envelope[t], power) = (sum / group, power + energy);
        }

        return power / group;
    }

    private sealed record Band(int First, float[] Gains);
}

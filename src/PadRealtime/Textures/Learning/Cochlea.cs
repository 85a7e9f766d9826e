using PadRealtime.Spectral;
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
    private readonly float[] _re, _im;
    private readonly int _decimation, _margin;

    /// <summary>A frame of sound, and then in its place the real and the imaginary parts of its spectrum.</summary>
    private readonly float[] _frame;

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
        _frame = new float[2 * _fft.PaddedBins];
        (_re, _im) = (new float[_bands.Max(SizeFor)], new float[_bands.Max(SizeFor)]);
    }

    /// <summary>The envelopes' values a second: from 500 to 1,000.</summary>
    public double PerSecond { get; }

    /// <summary>Room for each band's envelope of a sound of this many frames, without its ends.</summary>
    public float[][] EnvelopesFor(int frames) =>
        [.. _bands.Select(_ => new float[(frames / _decimation) - (2 * _margin)])];

    /// <summary>Fills in each band's envelope, and returns its mean power.</summary>
    public double[] Hear(ReadOnlySpan<float> sound, float[][] envelopes)
    {
        int length = envelopes[0].Length, stride = (_fft.Size / _decimation) - (2 * _margin);
        double[] powers = new double[_bands.Length];
        for (int start = 0; start < length; start += stride)
        {
            ReadOnlySpan<float> rest = sound[(start * _decimation)..];
            Array.Clear(_frame);
            rest[..Math.Min(_fft.Size, rest.Length)].CopyTo(_frame);
            _fft.Forward(_frame, _frame, _frame.AsSpan(_fft.PaddedBins));
            for (int band = 0; band < _bands.Length; band++)
            {
                Span<float> piece = envelopes[band].AsSpan(start, Math.Min(stride, length - start));
                powers[band] += Hear(_bands[band], piece) / length;
            }
        }

        return powers;
    }

    /// <summary>Fills in a piece of one band's envelope, and returns the sum of its power.</summary>
    private double Hear(Band band, Span<float> envelope)
    {
        int size = SizeFor(band), group = size * _decimation / _fft.Size;
        Span<float> re = _re, im = _im;
        re[..size].Clear();
        im[..size].Clear();
        AddProduct(band.Gains, _frame.AsSpan(band.First), re);
        AddProduct(band.Gains, _frame.AsSpan(_fft.PaddedBins + band.First), im);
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

    /// <summary>A band moved down to zero has the same envelope, and needs only a short transform.</summary>
    private int SizeFor(Band band) =>
        Math.Max(_fft.Size / _decimation, (int)BitOperations.RoundUpToPowerOf2((uint)band.Gains.Length));

    private sealed record Band(int First, float[] Gains);
}

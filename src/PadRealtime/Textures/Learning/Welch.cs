using PadRealtime.Filterbanks;
using PadRealtime.Numerics;

namespace PadRealtime.Textures.Learning;

/// <summary>Power per Hz, in Hann windows that overlap enough to weigh every crackle alike.</summary>
internal sealed class Welch
{
    private readonly RealFft _fft;
    private readonly Spectrum _spectrum;
    private readonly float[] _window, _frame, _power;
    private readonly double[] _sums;
    private readonly float _scale;

    /// <param name="size">Of a frame: a power of two.</param>
    /// <param name="perSecond">Values a second.</param>
    public Welch(int size, double perSecond)
    {
        (_fft, HertzPerBin) = (new RealFft(size), perSecond / size);
        _window = [.. Enumerable.Range(0, size).Select(n => (float)Math.Pow(Math.Sin(Math.PI * n / size), 2))];
        _scale = (float)(2 / (perSecond * _window.Sum(w => w * w)));
        (_spectrum, _sums) = (new Spectrum(_fft.PaddedBins), new double[_fft.Bins]);
        (_frame, _power) = (new float[size], new float[_fft.PaddedBins]);
    }

    public double HertzPerBin { get; }

    private int Step => _fft.Size / 3;

    /// <summary>Each bin's mean over the frames.</summary>
    public float[] Mean(ReadOnlySpan<float> values)
    {
        int frames = FramesIn(values);
        Array.Clear(_sums);
        for (int frame = 0; frame < frames; frame++)
        {
            Measure(values[(frame * Step)..]);
            for (int k = 0; k < _sums.Length; k++)
            {
                _sums[k] += _power[k];
            }
        }

        return [.. _sums.Select(sum => (float)(sum / frames))];
    }

    /// <summary>The median over the frames of each of a few bins.</summary>
    public float[] Medians(ReadOnlySpan<float> values, int[] bins)
    {
        int frames = FramesIn(values);
        float[][] powers = [.. bins.Select(_ => new float[frames])];
        for (int frame = 0; frame < frames && bins.Length > 0; frame++)
        {
            Measure(values[(frame * Step)..]);
            for (int i = 0; i < bins.Length; i++)
            {
                powers[i][frame] = _power[bins[i]];
            }
        }

        return [.. powers.Select(Median)];
    }

    /// <summary>The middle value. The array is left sorted.</summary>
    public static float Median(float[] values)
    {
        Array.Sort(values);
        return values[values.Length / 2];
    }

    private int FramesIn(ReadOnlySpan<float> values) => ((values.Length - _fft.Size) / Step) + 1;

    private void Measure(ReadOnlySpan<float> values)
    {
        Array.Clear(_frame);
        Array.Clear(_power);
        Lanes.AddProduct(_window, values, _frame);
        _fft.Forward(_frame, _spectrum.Re, _spectrum.Im);
        _spectrum.AddPowerTo(Lanes.Vectors(_power.AsSpan()), _scale);
    }
}

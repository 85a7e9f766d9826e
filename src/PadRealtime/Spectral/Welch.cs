namespace PadRealtime.Spectral;

/// <summary>Power per Hz, in Hann windows that overlap enough to weigh every crackle alike.</summary>
internal sealed class Welch
{
    private readonly Periodogram _periodogram;
    private readonly float[] _power;
    private readonly double[] _sums;
    private readonly float _scale;

    /// <param name="size">Of a frame: a power of two.</param>
    /// <param name="perSecond">Values a second.</param>
    public Welch(int size, double perSecond)
    {
        (_periodogram, HertzPerBin) = (new Periodogram(size), perSecond / size);
        _scale = (float)(2 / (perSecond * _periodogram.Window.Sum(w => w * w)));
        (_power, _sums) = (new float[_periodogram.Fft.PaddedBins], new double[_periodogram.Fft.Bins]);
    }

    public double HertzPerBin { get; }

    private int Step => _periodogram.Fft.Size / 3;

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

    private int FramesIn(ReadOnlySpan<float> values) => ((values.Length - _periodogram.Fft.Size) / Step) + 1;

    private void Measure(ReadOnlySpan<float> values)
    {
        Array.Clear(_power);
        _periodogram.Add(values, _power, _scale);
    }
}

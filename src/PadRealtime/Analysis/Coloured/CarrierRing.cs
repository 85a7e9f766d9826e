using PadRealtime.Spectral;
using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Analysis.Coloured;

/// <summary>
/// One channel's carrier on a ring (Turner 2010, eq. F.13): the sound over its envelope where it was observed, and an
/// inferred value in gaps, in digital silence and round the back of the ring.
/// </summary>
internal sealed class CarrierRing
{
    private const int MostFillSteps = 12;

    /// <summary>The fill stops when a step gains fewer nats than this.</summary>
    private const double FillTolerance = 0.05;

    private readonly Sound _sound;
    private readonly int _channel;
    private readonly RealFft _fft;
    private readonly Spectrum _bins;

    /// <summary>The transform and its bins are scratch space, which the channels share.</summary>
    public CarrierRing(Sound sound, int channel, RealFft fft, Spectrum bins)
    {
        (_sound, _channel, _fft, _bins) = (sound, channel, fft, bins);
        (Values, IsObserved) = (new float[fft.Size], new bool[fft.Size]);
        for (int frame = 0; frame < sound.Frames; frame++)
        {
            IsObserved[frame] = !float.IsNaN(sound.Samples[(frame * sound.Channels) + channel]);
        }

        sound.Silences.ForEach(silence => IsObserved.AsSpan(silence.Start..silence.End).Clear());
        Observed = IsObserved.AsSpan().Count(true);
    }

    public float[] Values { get; }

    public bool[] IsObserved { get; }

    public int Observed { get; }

    /// <summary>The sum of squares of the observed values.</summary>
    public double Energy { get; private set; }

    /// <summary>Takes the observed values from the sound, given one over the envelope at each frame.</summary>
    public void Divide(ReadOnlySpan<float> gains)
    {
        (float[] samples, int channels, double energy) = (_sound.Samples, _sound.Channels, 0);
        for (int frame = 0; frame < gains.Length; frame++)
        {
            if (IsObserved[frame])
            {
                float value = Values[frame] = samples[(frame * channels) + _channel] * gains[frame];
                energy += value * value;
            }
        }

        Energy = energy;
    }

    /// <summary>Writes |c̃|² / T′ for each bin, and keeps the transform for <see cref="Filtered"/>.</summary>
    public void Measure(float[] power)
    {
        _fft.Forward(Values, _bins.Re, _bins.Im);
        Array.Clear(power);
        _bins.AddPowerTo(Vectors(power.AsSpan()), 1f / _fft.Size);
    }

    /// <summary>Straight after <see cref="Measure"/>: the carrier with a gain applied to each bin.</summary>
    public void Filtered(float[] gains, float[] result)
    {
        _bins.Multiply(Vectors(gains.AsSpan()));
        _fft.Inverse(_bins.Re, _bins.Im, result);
    }

    /// <summary>
    /// Moves the unobserved values to their most probable (eq. F.16), by conjugate gradients. The covariance is the
    /// preconditioner, since it inverts the precision everywhere but at the edges of a gap.
    /// </summary>
    public void Fill(float[] precision)
    {
        float[] variance = Array.ConvertAll(precision, value => value > 0 ? 1 / value : 0);
        float[] slope = new float[_fft.Size], direction = new float[_fft.Size], product = new float[_fft.Size];
        FilterUnobserved(Values, precision, slope);
        double previous = double.PositiveInfinity;
        for (int step = 0; step < MostFillSteps; step++)
        {
            FilterUnobserved(slope, variance, product);
            double size = Dot(slope, product);
            Combine(direction, size / previous, product, 1);
            FilterUnobserved(direction, precision, product);
            double length = size / Dot(direction, product);
            if (!(length * size > 2 * FillTolerance && double.IsFinite(length)))
            {
                return;
            }

            Combine(Values, 1, direction, -length);
            Combine(slope, 1, product, -length);
            previous = size;
        }
    }

    /// <summary>target = kept × target + added × source.</summary>
    private static void Combine(Span<float> target, double kept, Span<float> source, double added)
    {
        Span<Floats> to = Vectors(target), from = Vectors(source);
        for (int i = 0; i < to.Length; i++)
        {
            to[i] = MulAdd(to[i], All((float)kept), from[i] * (float)added);
        }
    }

    private void FilterUnobserved(float[] ring, float[] gains, float[] result)
    {
        _fft.Forward(ring, _bins.Re, _bins.Im);
        Filtered(gains, result);
        for (int i = 0; i < _sound.Frames; i++)
        {
            result[i] = IsObserved[i] ? 0 : result[i];
        }
    }
}

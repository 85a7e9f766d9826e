using PadRealtime.Numerics;
using PadRealtime.Spectral;

namespace PadRealtime.Analysis.Coloured;

/// <summary>The carrier's spectrum, learnt as the mean of its short spectra, and how far it can be trusted.</summary>
internal sealed class CarrierSpectrum
{
    private const double WindowSeconds = 0.03;
    private const int FewestWindows = 8, MostWindows = 1000, ShortestWindow = 16;

    /// <summary>The variance of the log power that whitening may add to a sound: an envelope's error of 5%.</summary>
    private const double MostDrift = 0.01;

    /// <summary>How many times more the log power of a window may vary once it is whitened.</summary>
    private const double MostWobble = 4;

    /// <summary>How much louder the loudest window may become, in log power.</summary>
    private const double MostBurst = 0.7;

    private readonly float[] _hann, _windowed;

    /// <summary>Where a channel was observed for two windows running.</summary>
    private readonly (CarrierRing Carrier, int Start)[] _places;

    public CarrierSpectrum(CarrierRing[] carriers, Sound sound)
    {
        int length = Math.Min(LongestWindow(sound.Rate), 1 << BitOperations.Log2((uint)sound.Frames / FewestWindows));
        length = Math.Max(length, ShortestWindow);
        _hann = Tapers.Sample(Tapers.Hann, length, offset: 0.5);
        _windowed = new float[length];
        int stride = Math.Max(length / 2, sound.Frames / MostWindows);
        _places = [..
            from carrier in carriers
            from place in Enumerable.Range(0, Math.Max(0, (sound.Frames - (2 * length) + stride) / stride))
            let start = place * stride
            where carrier.IsObserved.AsSpan(start, 2 * length).Count(true) > 1.8 * length
                && Power(carrier.Values, start) > 0 && Power(carrier.Values, start + length) > 0
            select (carrier, start)];
    }

    public static int LongestWindow(int rate) =>
        (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(64, WindowSeconds * rate));

    /// <summary>The spectrum at each bin of a ring, with a mean of 1. It is flat if too little was observed.</summary>
    public float[] Shape(RealFft ring)
    {
        var fft = new RealFft(_hann.Length);
        var periodogram = new Periodogram(fft, _hann);
        float[] sums = new float[fft.PaddedBins], fine = new float[ring.PaddedBins];
        foreach ((CarrierRing carrier, int start) in _places)
        {
            periodogram.Add(carrier.Values.AsSpan(start), sums);
        }

        double mean = sums.Sum() / fft.Bins;
        double At(int k) => _places.Length < FewestWindows ? 1 : (sums[k] / mean) + 1e-12;
        int span = ring.Size / fft.Size;
        for (int k = 0; k < fft.Bins - 1; k++)
        {
            (double value, double ratio) = (At(k), Math.Pow(At(k + 1) / At(k), 1.0 / span));
            for (int i = 0; i <= span; i++, value *= ratio)
            {
                fine[(k * span) + i] = (float)value;
            }
        }

        float total = (float)fine.Sum(power => (double)power);
        return Array.ConvertAll(fine, power => power * (ring.Bins / total));
    }

    /// <summary>
    /// Whether whitening leaves the carrier's level alone. The model listens hardest where the spectrum is weakest, and
    /// in real sound those frequencies often hold something else, such as a steady background. The gain of whitening
    /// wobbles by chance, but only a true change lasts from one window to the next.
    /// </summary>
    public bool IsSteady(Func<CarrierRing, float[]> whiten)
    {
        List<(double Plain, double White, double NextGain)> logs = [];
        foreach (IGrouping<CarrierRing, (CarrierRing, int Start)> channel in _places.GroupBy(place => place.Carrier))
        {
            (float[] plain, float[] white) = (channel.Key.Values, whiten(channel.Key));
            logs.AddRange(channel.Select(place => (
                Math.Log(Power(plain, place.Start)),
                Math.Log(Power(white, place.Start)),
                Math.Log(Power(white, place.Start + _hann.Length) / Power(plain, place.Start + _hann.Length)))));
        }

        double[] before = [.. logs.Select(log => log.Plain)], after = [.. logs.Select(log => log.White)];
        double[] gains = [.. logs.Select(log => log.White - log.Plain)];
        double chance = Math.Min(0.2, 3 / Math.Sqrt(gains.Length)) * Variance(gains);
        return gains.Length >= FewestWindows
            && Covariance(gains, [.. logs.Select(log => log.NextGain)]) < MostDrift + chance
            && Variance(after) < MostWobble * Variance(before)
            && after.Max() - before.Max() < gains.Average() + MostBurst;
    }

    private static double Variance(double[] values) => Covariance(values, values);

    private static double Covariance(double[] a, double[] b) =>
        (Spans.Dot(a, b) - (a.Sum() * b.Sum() / a.Length)) / a.Length;

    private double Power(float[] values, int start)
    {
        Array.Clear(_windowed);
        Lanes.AddProduct(_hann, values.AsSpan(start), _windowed);
        return Lanes.Dot(_windowed, _windowed);
    }
}

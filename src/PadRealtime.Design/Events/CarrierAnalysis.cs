using PadRealtime.Spectral;
using PadRealtime.Threading;

namespace PadRealtime.Design.Events;

/// <summary>
/// Splits a band's carrier into sinusoids and noise (Wilkinson et al. 2018, section 3.2). A sinusoid is the power by
/// which a narrow peak stands above the median near it, so a mode counts even if each new blow resets its phase.
/// </summary>
internal sealed class CarrierAnalysis
{
    /// <summary>A peak's mean power over the median's, which noise seldom reaches.</summary>
    private const double Prominence = 4;

    /// <summary>A peak reaches at least this share of its frequency to each side.</summary>
    private const double Sharpness = 0.004;

    /// <summary>Below this share of its peak, an envelope is taken for the background's.</summary>
    private const float Background = 0.01f;

    /// <summary>In reaches to each side.</summary>
    private const int Neighbourhood = 7;

    /// <summary>A band's tail is where its envelope stays under this share of its peak.</summary>
    private const float TailShare = 0.12f;

    private const int Rate = BandEnvelopes.Rate, MostPeaks = 4 * Carrier.MostTones;

    private readonly double[] _power;
    private readonly double _binHertz, _seconds;

    private CarrierAnalysis(float[] band, float[] envelope, int sampleRate, RealFft fft)
    {
        // The carrier is weighted by the root of its envelope: the ringing counts, and the silence after it does not.
        float peak = Math.Max(envelope.Max(), 1e-20f);
        float[] weighted = new float[fft.Size], re = new float[fft.PaddedBins], im = new float[fft.PaddedBins];
        for (int i = 0; i < band.Length; i++)
        {
            double place = (double)i * BandEnvelopes.Rate / sampleRate;
            float before = envelope[(int)place], after = envelope[Math.Min((int)place + 1, envelope.Length - 1)];
            float level = float.Lerp(before, after, (float)(place % 1)) / peak;
            weighted[i] = band[i] / peak / MathF.Sqrt(Math.Max(Background, level));
        }

        fft.Forward(weighted, re, im);
        _power = [.. Enumerable.Range(0, fft.Bins).Select(bin => Math.Pow(re[bin], 2) + Math.Pow(im[bin], 2))];
        _binHertz = (double)sampleRate / fft.Size;
        _seconds = Math.Max(1, envelope.Sum(level => level / peak)) / BandEnvelopes.Rate;
    }

    /// <summary>The carrier of each band of a sound, given its <see cref="BandEnvelopes"/>.</summary>
    public static Carrier[] Analyse(ErbBank bank, float[][] envelopes, ProgressScope scope, bool isStruck = false)
    {
        var fft = new RealFft(RingFft.SizeFor(Math.Max(bank.Frames, bank.SampleRate)));
        var carriers = new Carrier[ErbBank.Bands];
        for (int band = 0; band < carriers.Length; band++)
        {
            scope.Report((double)band / carriers.Length);
            (float[] samples, float[] envelope) = (bank.Read(band), envelopes[band]);
            Carrier From(int step) => new CarrierAnalysis(
                samples[(int)((long)step * bank.SampleRate / Rate)..], envelope[step..], bank.SampleRate, fft)
                .Split(bank.Edge(band), bank.Edge(band + 1), band == 0 ? [] : carriers[band - 1].Tones);

            // A struck band takes its modes from its tail, where the noise of the blow no longer hides them.
            float peak = envelope.Max();
            int tail = 1 + Array.FindLastIndex(envelope, level => level > TailShare * peak);
            Carrier whole = From(0);
            carriers[band] = isStruck && envelope.Length - tail > Rate / 20 && From(tail) is var late
                && late.NoiseShare < whole.NoiseShare
                    ? whole with { Tones = late.Tones, Loud = (peak / 2, whole.NoiseShare) }
                    : whole;
        }

        return carriers;
    }

    private Carrier Split(double lowHertz, double highHertz, Tone[] below)
    {
        // Frequencies closer than the inverse of the event's length cannot be told apart.
        double reachHertz = Math.Max(1 / _seconds, Sharpness * lowHertz), total = _power.Sum();
        int reach = (int)Math.Ceiling(reachHertz / _binHertz), around = Neighbourhood * reach;
        (int low, int high) = ((int)(lowHertz / _binHertz), (int)(highHertz / _binHertz));
        double bandMedian = Median(low, high);
        double[] unseen = [.. _power];
        List<Tone> tones = [];
        for (int peaks = 0; peaks < MostPeaks; peaks++)
        {
            (int first, int end, double power) = Strongest(unseen, reach);
            if (power <= Math.Max(Prominence * bandMedian * (end - first), 1e-3 * total))
            {
                break;
            }

            // The top of a broad hump stands out from the band, but not from its neighbourhood.
            double median = Math.Max(
                bandMedian, Median(Math.Clamp(first - around, low, high - 1), Math.Clamp(end + around, low + 1, high)));
            float hertz = Hertz(Mean(first, end, bin => bin, bin => unseen[bin] * unseen[bin]));
            var tone = new Tone(hertz, (float)((power - (median * (end - first))) / total));
            if (power > Prominence * median * (end - first) && TryAdd(tones, tone, below, reachHertz))
            {
                _power.AsSpan(first..end).Fill(median);
            }

            unseen.AsSpan(first..end).Clear();
        }

        double centre = Mean(0, _power.Length, bin => bin, bin => _power[bin]);
        double variance = Mean(0, _power.Length, bin => (bin - centre) * (bin - centre), bin => _power[bin]);
        return new Carrier([.. tones], Hertz(centre), Hertz(Math.Sqrt(variance)));
    }

    /// <summary>
    /// Close sinusoids would beat slowly, and change the level from one instance to the next. So a peak's skirts join
    /// it, and one that two bands share takes one frequency, which the player keeps in quadrature.
    /// </summary>
    private static bool TryAdd(List<Tone> tones, Tone tone, Tone[] below, double reachHertz)
    {
        if (tones.FindIndex(other => Apart(other) < 2 * reachHertz) is >= 0 and int same)
        {
            tones[same] = tones[same] with { Share = Math.Min(1, tones[same].Share + tone.Share) };
            return true;
        }

        if (tones.Count == Carrier.MostTones)
        {
            return false;
        }

        tones.Add(tone with { Hertz = below.FirstOrDefault(other => Apart(other) < reachHertz, tone).Hertz });
        return true;

        double Apart(Tone other) => Math.Abs(other.Hertz - tone.Hertz);
    }

    private static double Mean(int first, int end, Func<int, double> value, Func<int, double> weight)
    {
        IEnumerable<int> bins = Enumerable.Range(first, end - first);
        return bins.Sum(bin => weight(bin) * value(bin)) / (bins.Sum(weight) + double.Epsilon);
    }

    /// <summary>The run of bins, up to a reach on each side of its middle, that holds the most power.</summary>
    private static (int First, int End, double Power) Strongest(double[] power, int reach)
    {
        (int width, int best, double most, double sum) = ((2 * reach) + 1, 1, 0, 0);
        for (int end = 1; end <= power.Length; end++)
        {
            sum += power[end - 1] - (end > width ? power[end - 1 - width] : 0);
            (best, most) = sum > most ? (end, sum) : (best, most);
        }

        return (Math.Max(0, best - width), best, most);
    }

    private float Hertz(double bins) => (float)Math.Clamp(bins * _binHertz, Carrier.LeastHertz, Carrier.MostHertz);

    private double Median(int first, int end)
    {
        double[] sorted = [.. _power[first..end].Order()];
        return sorted[sorted.Length / 2];
    }
}

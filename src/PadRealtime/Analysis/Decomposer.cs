using PadRealtime.Engine;
using PadRealtime.Numerics;
using PadRealtime.Spectral;
using PadRealtime.Threading;

namespace PadRealtime.Analysis;

/// <summary>
/// Takes a sound apart into envelopes and carriers, over zero-phase bands whose responses sum to one: raised cosines,
/// evenly spaced on the ERB scale. It keeps no state. It allocates, so it is not for an audio thread.
/// </summary>
public sealed record Decomposer
{
    /// <summary>The most values that the envelopes may hold together, and the most in one.</summary>
    public const int MostValues = 60_000_000, MostFrames = 8_000_000;

    /// <summary>Silence after the sound, so that its end does not ring into its start.</summary>
    private const double PaddingSeconds = 0.5;

    /// <summary>The least envelope, against its band's peak (−160 dB), so that every carrier is finite.</summary>
    private const float Floor = 1e-8f;

    /// <summary>How many bands cover the range.</summary>
    public int Bands { get; init; } = 16;

    /// <summary>In Hz; null for the whole spectrum. What lies below it, and above it, is each one band more.</summary>
    public (double Low, double High)? Range { get; init; }

    /// <summary>Finds each band's envelope.</summary>
    public Demodulator Demodulator { get; init; } = new();

    /// <summary>The most frames that can be taken apart at a sample rate.</summary>
    public int MostFramesAt(int sampleRate) => Math.Min(MostFrames, MostValues / (EdgesAt(sampleRate).Length - 1));

    /// <summary>Takes one channel apart.</summary>
    /// <param name="samples">A missing sample counts as 0.</param>
    /// <param name="sampleRate">In Hz.</param>
    /// <param name="progress">Receives the share of the work that is done, from 0 to 1.</param>
    /// <param name="cancellation">Ends the work with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="ArgumentException">A setting is out of range, or the sound is too short or long.</exception>
    public Decomposition Decompose(
        ReadOnlySpan<float> samples,
        int sampleRate,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default)
    {
        double[] edges = EdgesAt(sampleRate);
        if (samples.Length < Demodulator.FewestFrames || samples.Length > MostFramesAt(sampleRate))
        {
            throw new ArgumentException($"these bands take {Demodulator.FewestFrames} to {MostFramesAt(sampleRate)} "
                + $"samples, and there are {samples.Length}");
        }

        float[][] carriers = Split(samples, sampleRate, edges), envelopes = new float[carriers.Length][];
        var scope = new ProgressScope(progress, cancellation);
        for (int band = 0; band < carriers.Length; band++)
        {
            ProgressScope step = scope.Step(band, carriers.Length);
            envelopes[band] = Demodulator.Demodulate(carriers[band], new StreamFormat(sampleRate, 1), step).ToArray();
            Divide(carriers[band], envelopes[band]);
        }

        double[] centres = [.. edges.Zip(edges[1..], (a, b) => Erb.Hertz((Erb.Number(a) + Erb.Number(b)) / 2))];
        return new Decomposition(envelopes, carriers, edges, centres);
    }

    private static void Divide(float[] band, float[] envelope)
    {
        float least = Floor * Math.Max(band.Max(), -band.Min());
        for (int i = 0; i < band.Length; i++)
        {
            envelope[i] = Math.Max(envelope[i], least);
            band[i] = envelope[i] > 0 ? band[i] / envelope[i] : 0;
        }
    }

    private double[] EdgesAt(int sampleRate)
    {
        (double low, double high) = Range ?? (0, sampleRate / 2.0);
        if (Bands is < 1 or > 128 || !(low >= 0 && low < high && high <= sampleRate / 2.0))
        {
            throw new ArgumentException($"there must be 1 to 128 bands, in a range within 0 to {sampleRate / 2.0} Hz");
        }

        IEnumerable<double> inner = Enumerable.Range(1, Bands - 1)
            .Select(k => Erb.Hertz(double.Lerp(Erb.Number(low), Erb.Number(high), (double)k / Bands)));
        return [.. ((double[])[0, low, .. inner, high, sampleRate / 2.0]).Distinct()];
    }

    /// <summary>Each band is the difference of two low-passes, so their sum telescopes to the sound.</summary>
    private float[][] Split(ReadOnlySpan<float> samples, int sampleRate, double[] edges)
    {
        var fft = new RealFft(RingFft.SizeFor(samples.Length + Math.Max(64, (int)(PaddingSeconds * sampleRate))));
        (Spectrum whole, Spectrum part) = (new(fft.PaddedBins), new(fft.PaddedBins));
        (float[] sound, float[] lower, float[] padded) = ([.. samples], new float[samples.Length], new float[fft.Size]);
        Sanitiser.Silence(sound);
        sound.CopyTo(padded, 0);
        fft.Forward(padded, whole.Re, whole.Im);
        float[] numbers =
            [.. Enumerable.Range(0, fft.Bins).Select(k => (float)Erb.Number(1.0 * k * sampleRate / fft.Size))];
        double width = (Erb.Number(Range?.High ?? edges[^1]) - Erb.Number(Range?.Low ?? 0)) / Bands;
        float[][] bands = new float[edges.Length - 1][];
        for (int band = 0; band < bands.Length; band++)
        {
            float[] upTo = band == bands.Length - 1 ? sound : LowPass(Erb.Number(edges[band + 1]));
            bands[band] = [.. upTo.Zip(lower, (more, less) => more - less)];
            lower = upTo;
        }

        return bands;

        float[] LowPass(double edge)
        {
            for (int k = 0; k < numbers.Length; k++)
            {
                double place = (numbers[k] - edge) / width;
                float gain = place <= -0.5 ? 1 : place >= 0.5 ? 0 : (float)(0.5 - (0.5 * double.SinPi(place)));
                (part.Re[k], part.Im[k]) = (gain * whole.Re[k], gain * whole.Im[k]);
            }

            fft.Inverse(part.Re, part.Im, padded);
            return padded[..sound.Length];
        }
    }
}

using PadRealtime.Analysis.White;
using PadRealtime.Numerics;
using PadRealtime.Spectral;
using PadRealtime.Threading;

namespace PadRealtime.Analysis.Baselines;

/// <summary>
/// The methods without a posterior (Turner 2010, 2.1.1 and appendix D). Each gives a local power, from which the
/// noise's is subtracted. Those that need a time-scale have GP-PAD(1) learn it.
/// </summary>
internal static class Baseline
{
    /// <summary>The low-pass filter is a Gaussian, this many of whose deviations make a time-scale.</summary>
    private const double WidthsPerTimescale = 3;

    private const double CellsPerWidth = 4;

    /// <summary>The magnitude of the analytic signal, over √2. A missing sample counts as zero.</summary>
    public static EnvelopeEstimate Hilbert(Sound sound, Demodulator settings, ProgressScope scope)
    {
        // The padding keeps one end from wrapping round to the other.
        var fft = new RealFft((int)BitOperations.RoundUpToPowerOf2((uint)(sound.Frames + (sound.Frames / 4) + 64)));
        float[] samples = new float[fft.Size], re = new float[fft.PaddedBins], im = new float[fft.PaddedBins];
        double[] power = Squares(sound);
        for (int channel = 0; channel < sound.Channels; channel++)
        {
            scope.Report((double)channel / sound.Channels);
            Array.Clear(samples);
            for (int frame = 0; frame < sound.Frames; frame++)
            {
                samples[frame] = Heard(sound.Samples[(frame * sound.Channels) + channel]);
            }

            // Turning each frequency by a quarter of a cycle gives the imaginary part.
            fft.Forward(samples, re, im);
            re[0] = re[fft.Bins - 1] = 0;
            (re, im) = (im, Array.ConvertAll(re, value => -value));
            fft.Inverse(re, im, samples);
            for (int frame = 0; frame < sound.Frames; frame++)
            {
                power[frame] += (double)samples[frame] * samples[frame] / sound.Channels;
            }
        }

        return Estimate(sound, settings, null, 1, power, 0.5);
    }

    public static EnvelopeEstimate SquareLowPass(Sound sound, Demodulator settings, ProgressScope scope)
    {
        DemodulationParameters parameters = WhitePad.Smooth.Learn(sound, settings, scope);
        double width = Timescale(sound, parameters) / WidthsPerTimescale;
        int hop = (int)Math.Max(1, width / CellsPerWidth), cells = ((sound.Frames - 1) / hop) + 1;
        double[] energies = new double[cells], counts = new double[cells];
        for (int i = 0; i < sound.Samples.Length; i++)
        {
            (int cell, double sample) = (i / (hop * sound.Channels), Heard(sound.Samples[i]));
            energies[cell] += sample * sample;
            counts[cell] += float.IsNaN(sound.Samples[i]) ? 0 : 1;
        }

        return Estimate(sound, settings, parameters, hop, LowPass(energies, counts, width / hop), 1);
    }

    /// <summary>The solution bounds the peaks, so one factor brings it to the sound's power.</summary>
    public static EnvelopeEstimate Convex(Sound sound, Demodulator settings, ProgressScope scope)
    {
        DemodulationParameters parameters = WhitePad.Smooth.Learn(sound, settings, scope.Part(0, 0.5));
        double[] squares = Squares(sound);
        double[] power = ConvexEnvelope.Solve(
            Array.ConvertAll(squares, square => (float)Math.Sqrt(square)), Timescale(sound, parameters), scope);
        Spans.Multiply(power, power);
        double bound = power.Where((_, frame) => !float.IsNaN(sound.Samples[frame * sound.Channels])).Sum();
        return Estimate(sound, settings, parameters, 1, power, bound > 0 ? squares.Sum() / bound : 0);
    }

    /// <summary>Sums over counts, both under a Gaussian of some width; 0 where nothing is within its reach.</summary>
    public static double[] LowPass(double[] sums, double[] counts, double width)
    {
        int reach = (int)Math.Ceiling(4 * width);
        double[] kernel = Gaussian(width, reach), means = new double[sums.Length];
        for (int i = 0; i < means.Length; i++)
        {
            int from = Math.Max(0, i - reach), to = Math.Min(means.Length, i + reach + 1);
            ReadOnlySpan<double> weights = kernel.AsSpan(from - i + reach, to - from);
            double count = Spans.Dot(weights, counts.AsSpan(from));
            means[i] = count > 0 ? Spans.Dot(weights, sums.AsSpan(from)) / count : 0;
        }

        return means;
    }

    /// <summary>From −reach to reach, with a peak of one.</summary>
    public static double[] Gaussian(double width, int reach) =>
        [.. Enumerable.Range(-reach, (2 * reach) + 1).Select(lag => Math.Exp(-0.5 * lag / width * lag / width))];

    private static float Heard(float sample) => float.IsNaN(sample) ? 0 : sample;

    private static double Timescale(Sound sound, DemodulationParameters parameters) =>
        Math.Clamp(parameters.TimescaleMs * sound.Rate / 1000, 1, 10.0 * sound.Frames);

    /// <summary>Each frame's mean square.</summary>
    private static double[] Squares(Sound sound)
    {
        double[] squares = new double[sound.Frames];
        for (int i = 0; i < sound.Samples.Length; i++)
        {
            double sample = Heard(sound.Samples[i]);
            squares[i / sound.Channels] += sample * sample / sound.Channels;
        }

        return squares;
    }

    private static EnvelopeEstimate Estimate(
        Sound sound, Demodulator settings, DemodulationParameters? parameters, int hop, double[] power, double scale)
    {
        double noise = settings.NoiseRms * settings.NoiseRms;
        float[] envelope = Array.ConvertAll(power, value => (float)Math.Sqrt(Math.Max(0, (scale * value) - noise)));
        return new EnvelopeEstimate(sound.Rate, sound.Frames, hop, envelope, envelope, envelope)
        {
            Parameters = parameters,
        };
    }
}

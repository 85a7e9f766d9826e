using PadRealtime.Numerics;

namespace PadRealtime.Analysis.White;

/// <summary>
/// How far a carrier is from white. The power of a narrow band wobbles by itself, and a likelihood that counted every
/// sample would take that wobble, or a voice's pitch, for the envelope.
/// </summary>
/// <param name="SampleWorth">The independent samples that one is worth, were the carrier Gaussian.</param>
/// <param name="Period">One over the carrier's mean frequency, in frames. No envelope is faster.</param>
/// <param name="IsTone">Whether the spectrum is a single line, as far as a window can tell.</param>
internal readonly record struct CarrierColour(double SampleWorth, double Period, bool IsTone)
{
    /// <summary>Whatever wobbles too slowly for this window to resolve is envelope, not carrier.</summary>
    private const double WindowSeconds = 0.04;

    /// <summary>The width of a line under a Hann window, and the most that a modulated tone has, in bins.</summary>
    private const double LineWidth = 2, ToneWidth = 2.6;

    private const int MostWindows = 1000;

    /// <summary>From short spectra, each scaled to unit power so that the envelope drops out.</summary>
    public static CarrierColour Measure(Sound sound)
    {
        int length = Math.Min(sound.Frames, Math.Max(64, (int)(WindowSeconds * sound.Rate)));
        var fft = new RealFft((int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(64, length)));
        double[] window = [.. Enumerable.Repeat(1.0, length)];
        Spans.Taper(window, length / 2);
        float[] samples = new float[fft.Size], re = new float[fft.PaddedBins], im = new float[fft.PaddedBins];
        (double peakiness, double frequency, double windows, double gain) = (0, 0, 0, 1 / Math.Sqrt(sound.Power));
        int stride = Math.Max(length / 2, sound.Frames / MostWindows);
        for (int start = 0; start + length <= sound.Frames; start += stride)
        {
            for (int channel = 0; channel < sound.Channels; channel++)
            {
                for (int i = 0; i < length; i++)
                {
                    float sample = sound.Samples[((start + i) * sound.Channels) + channel];
                    samples[i] = float.IsNaN(sample) ? 0 : (float)(sample * gain * window[i]);
                }

                fft.Forward(samples, re, im);
                (double sum, double squares, double moment) = (0, 0, 0);
                for (int k = 0; k < fft.Bins; k++)
                {
                    double power = ((double)re[k] * re[k]) + ((double)im[k] * im[k]);
                    (sum, squares, moment) = (sum + power, squares + (power * power), moment + (k * power));
                }

                if (sum > 0)
                {
                    peakiness += squares / (sum * sum) * fft.Size / length;
                    frequency += moment / sum / fft.Size;
                    windows++;
                }
            }
        }

        if (windows == 0)
        {
            return new CarrierColour(1, 4, false);
        }

        // Noise that fills w bins has a mean peakiness of 2 / (w + LineWidth), and the window has widened it.
        double width = (2 * windows / peakiness) - LineWidth;
        double bins = Math.Sqrt(Math.Max((width * width) - (LineWidth * LineWidth), LineWidth * LineWidth));
        double period = Math.Min(length, windows / frequency);
        return new CarrierColour(Math.Min(1, 2 * bins / length), period, width < ToneWidth);
    }

    /// <summary>
    /// The variance of the analytic power of the sound over its envelope, from the kurtosis: 1 for Gaussian noise, and
    /// 0 for a tone.
    /// </summary>
    public static double Unsteadiness(Sound sound, EnvelopeEstimate estimate)
    {
        (double squares, double fourths, int count) = (0, 0, 0);
        for (int i = 0; i < sound.Samples.Length; i++)
        {
            double carrier = sound.Samples[i] / estimate.AtFrame(i / sound.Channels).Envelope;
            if (double.IsFinite(carrier))
            {
                double square = carrier * carrier;
                (squares, fourths, count) = (squares + square, fourths + (square * square), count + 1);
            }
        }

        return (fourths * count / (squares * squares) / 1.5) - 1;
    }
}

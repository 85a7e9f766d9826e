using MathNet.Numerics;
using PadRealtime.Spectral;

namespace PadRealtime.Benchmarks.Reports;

/// <summary>
/// The textbook baseline, on the same frames: the log-spectral amplitude gain (Ephraim and Malah, 1985) with a
/// decision-directed SNR, over a noise floor tracked by speech presence (Gerkmann and Hendriks, 2012).
/// </summary>
internal static class ClassicalDenoiser
{
    private const double PresumedSnr = 31.6, LeastSnr = 0.003, LeastGain = 0.126;
    private const int OpeningFrames = 12;

    public static float[] Run(float[] input, int rate)
    {
        var layout = new StftLayout(rate);
        var stft = new Stft(layout, new RealFft(layout.FftSize));
        var spectrum = new Spectrum(layout.PaddedBins);
        var bins = new (double Noise, double Presence, double Kept)[layout.Bins];
        List<float> output = [];
        float[] padded = [.. input, .. new float[2 * layout.Length]];
        foreach ((int frame, float[] hop) in padded.Chunk(layout.Hop).SkipLast(1).Index())
        {
            hop.CopyTo(stft.Input);
            stft.Analyse(spectrum);
            for (int k = 0; k < bins.Length; k++)
            {
                ref (double Noise, double Presence, double Kept) bin = ref bins[k];
                double power = Math.Pow(spectrum.Re[k], 2) + Math.Pow(spectrum.Im[k], 2) + 1e-30;
                double present = frame < OpeningFrames
                    ? 0
                    : 1 / (1 + ((1 + PresumedSnr) * Math.Exp(-power / bin.Noise * PresumedSnr / (1 + PresumedSnr))));
                bin.Presence = double.Lerp(bin.Presence, present, 0.05);
                double absent = bin.Presence > 0.99 ? Math.Max(1 - present, 0.01) : 1 - present;
                double weight = frame < OpeningFrames ? 1.0 / Math.Max(1, frame - 2) : 0.1 * absent;
                bin.Noise = double.Lerp(bin.Noise, power, weight);

                double snr = power / bin.Noise;
                double prior = Math.Max(LeastSnr, double.Lerp(bin.Kept, Math.Max(snr - 1, 0), 0.01));
                double wiener = prior / (1 + prior), argument = Math.Clamp(wiener * snr, 1e-9, 30);
                double gain = Math.Min(1, wiener * Math.Exp(ExponentialIntegral(argument) / 2));
                bin.Kept = gain * gain * snr;
                spectrum.Re[k] *= (float)Math.Max(gain, LeastGain);
                spectrum.Im[k] *= (float)Math.Max(gain, LeastGain);
            }

            stft.Synthesise(spectrum);
            output.AddRange(stft.Output);
        }

        return [.. output.Skip(layout.Length - layout.Hop).Take(input.Length)];
    }

    /// <summary>E₁(x). Math.NET's does not converge just above 1, so its power series is used up to 3.</summary>
    private static double ExponentialIntegral(double x)
    {
        if (x > 3)
        {
            return SpecialFunctions.ExponentialIntegral(x, 1);
        }

        double sum = -Constants.EulerMascheroni - Math.Log(x), term = 1;
        for (int n = 1; n < 25; n++)
        {
            term *= -x / n;
            sum -= term / n;
        }

        return sum;
    }
}

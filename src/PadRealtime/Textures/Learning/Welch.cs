using PadRealtime.Filterbanks;
using PadRealtime.Numerics;

namespace PadRealtime.Textures.Learning;

/// <summary>Power spectra from overlapping frames.</summary>
internal static class Welch
{
    /// <summary>Power per Hz, in Hann windows that overlap enough to weigh every crackle alike.</summary>
    public static float[][] Frames(float[] values, RealFft fft, double perSecond)
    {
        float[] window =
            [.. Enumerable.Range(0, fft.Size).Select(n => (float)Math.Pow(Math.Sin(Math.PI * n / fft.Size), 2))];
        float scale = (float)(2 / (perSecond * window.Sum(w => w * w)));
        var spectrum = new Spectrum(fft.PaddedBins);
        int step = fft.Size / 3;
        return [.. Enumerable.Range(0, ((values.Length - fft.Size) / step) + 1).Select(i =>
        {
            float[] frame = new float[fft.Size], power = new float[fft.PaddedBins];
            Lanes.AddProduct(window, values.AsSpan(i * step), frame);
            fft.Forward(frame, spectrum.Re, spectrum.Im);
            spectrum.AddPowerTo(Lanes.Vectors(power.AsSpan()), scale);
            return power[..fft.Bins];
        })];
    }

    public static float[] Mean(float[][] frames) =>
        [.. Enumerable.Range(0, frames[0].Length).Select(k => frames.Average(frame => frame[k]))];

    /// <summary>The middle value. The array is left sorted.</summary>
    public static float Median(float[] values)
    {
        Array.Sort(values);
        return values[values.Length / 2];
    }
}

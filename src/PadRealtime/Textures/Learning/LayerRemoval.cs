using PadRealtime.Numerics;
using PadRealtime.Spectral;

namespace PadRealtime.Textures.Learning;

/// <summary>
/// Takes a layer out of a recording. What is left is a draw from the posterior of the rest: the Wiener estimate, plus
/// noise with the variance that remains. The estimate alone would have a hole wherever the layer was.
/// </summary>
internal static class LayerRemoval
{
    public const int HopsPerFrame = 4;

    /// <summary>Lowers each bin's share of the power that stays, from 1. Returns whether it lowered any.</summary>
    /// <param name="frame">Its middle is so many hops from the start.</param>
    /// <param name="shares">One for each bin.</param>
    public delegate bool Share(int frame, Span<float> shares);

    public static int FramesIn(int samples, int size) => (samples / (size / HopsPerFrame)) + 1;

    /// <summary>A frame's spectrum under a window. Beyond the sound there is silence.</summary>
    public static void Analyse(float[] sound, int frame, float[] window, RealFft fft, float[] buffer, Spectrum spectrum)
    {
        (int start, int from, int to) = Extent(frame, fft.Size, sound.Length);
        Array.Clear(buffer);
        Lanes.AddProduct(sound.AsSpan(start + from, to - from), window.AsSpan(from..to), buffer.AsSpan(from..to));
        fft.Forward(buffer, spectrum.Re, spectrum.Im);
    }

    public static float[] Without(float[] sound, int size, Share share)
    {
        var fft = new RealFft(size);
        var spectrum = new Spectrum(fft.PaddedBins);
        float[] window = Tapers.Sample(Tapers.Hann, size), buffer = new float[size], shares = new float[fft.Bins];
        float[] rest = [.. sound];
        for (int frame = 0; frame < FramesIn(sound.Length, size); frame++)
        {
            Array.Fill(shares, 1);
            if (!share(frame, shares))
            {
                continue;
            }

            Analyse(sound, frame, window, fft, buffer, spectrum);
            CounterRandom phases = new CounterRandom((ulong)size)[frame];
            for (int k = 0; k < shares.Length; k++)
            {
                // Frames of random phase add up to a quarter of the power of those that agree. The windows add to 1.5.
                float kept = shares[k], noise = 2 * MathF.Sqrt(kept * (1 - kept));
                (float sin, float cos) = noise > 0 ? float.SinCosPi(2 * (float)phases[k].Uniform) : default;
                (float re, float im) = ((kept - 1 + (noise * cos)) / 1.5f, noise * sin / 1.5f);
                (spectrum.Re[k], spectrum.Im[k]) =
                    ((spectrum.Re[k] * re) - (spectrum.Im[k] * im), (spectrum.Re[k] * im) + (spectrum.Im[k] * re));
            }

            spectrum.Im[0] = spectrum.Im[size / 2] = 0;
            fft.Inverse(spectrum.Re, spectrum.Im, buffer);
            (int start, int from, int to) = Extent(frame, size, sound.Length);
            Lanes.AddProduct(buffer.AsSpan(from..to), window.AsSpan(from..to), rest.AsSpan(start + from, to - from));
        }

        return rest;
    }

    /// <summary>Where a frame starts, and the part of it that lies within the sound.</summary>
    private static (int Start, int From, int To) Extent(int frame, int size, int length)
    {
        int start = (frame * (size / HopsPerFrame)) - (size / 2);
        return (start, Math.Max(0, -start), Math.Min(size, length - start));
    }
}

using PadRealtime.Spectral;

namespace PadRealtime.Textures.Learning;

/// <summary>Measures a <see cref="StereoImage"/>.</summary>
internal static class ImageFit
{
    public static StereoImage Of(float[] main, float[] other, int mainChannel, int sampleRate)
    {
        var fft = new RealFft((int)BitOperations.RoundUpToPowerOf2((uint)(0.02 * sampleRate)));
        (Spectrum a, Spectrum b) = (new(fft.PaddedBins), new(fft.PaddedBins));
        float[] window = Tapers.Sample(Tapers.Hann, fft.Size), buffer = new float[fft.Size];
        double[] powerA = new double[fft.Bins], powerB = new double[fft.Bins];
        var cross = new Complex[fft.Bins];
        for (int frame = 0; frame < LayerRemoval.FramesIn(main.Length, fft.Size); frame += 2)
        {
            LayerRemoval.Analyse(main, frame, window, fft, buffer, a);
            LayerRemoval.Analyse(other, frame, window, fft, buffer, b);
            for (int k = 0; k < fft.Bins; k++)
            {
                powerA[k] += (a.Re[k] * a.Re[k]) + (a.Im[k] * a.Im[k]) + 1e-20;
                powerB[k] += (b.Re[k] * b.Re[k]) + (b.Im[k] * b.Im[k]) + 1e-20;
                cross[k] += new Complex(b.Re[k], b.Im[k]) * new Complex(a.Re[k], -a.Im[k]);
            }
        }

        // A band that is narrower than a bin, or above them all, takes the nearest.
        double hertzPerBin = (double)sampleRate / fft.Size;
        ILookup<int, int> inside =
            Enumerable.Range(1, fft.Bins - 2).ToLookup(k => TextureBands.Nearest(k * hertzPerBin));
        float[] PerBand(Func<IEnumerable<int>, double> measure) => [.. TextureBands.Centres.Select((centre, band) =>
            (float)measure(inside[band].DefaultIfEmpty(
                Math.Clamp((int)Math.Round(centre / hertzPerBin), 1, fft.Bins - 2))))];

        // Coherence is averaged in magnitude, since a delay between the channels turns its phase within a band.
        return new StereoImage(
            mainChannel,
            PerBand(bins => Math.Clamp(
                10 * Math.Log10(bins.Sum(k => powerB[k]) / bins.Sum(k => powerA[k])),
                -StereoImage.WidestDecibels,
                StereoImage.WidestDecibels)),
            PerBand(bins => Math.Min(
                1, Math.Sqrt(bins.Average(k => Math.Pow(cross[k].Magnitude, 2) / (powerA[k] * powerB[k]))))),
            PerBand(bins => bins.Aggregate(Complex.Zero, (sum, k) => sum + cross[k]).Phase));
    }

    /// <summary>Events that move about lower the coherence, so the carriers need more than the recording has.</summary>
    public static StereoImage Corrected(StereoImage wanted, StereoImage heard) => wanted with
    {
        Correlation = [.. wanted.Correlation.Zip(heard.Correlation, (goal, got) =>
            Math.Min(1, goal * Math.Clamp(goal / (got + 1e-6f), 0.5f, 1.5f)))],
    };
}

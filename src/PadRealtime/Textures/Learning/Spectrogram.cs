using PadRealtime.Spectral;
using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Textures.Learning;

/// <summary>A recording's levels in frames of about 40 ms, fine enough to resolve partials.</summary>
internal sealed class Spectrogram
{
    /// <summary>Bins to each side from which the level around a bin is judged.</summary>
    private const int Surroundings = 10;

    public Spectrogram(float[] sound, int sampleRate)
    {
        Size = (int)BitOperations.RoundUpToPowerOf2((uint)(0.03 * sampleRate));
        (HertzPerBin, Step) = ((float)sampleRate / Size, (float)Size / LayerRemoval.HopsPerFrame / sampleRate);
        var fft = new RealFft(Size);
        var spectrum = new Spectrum(fft.PaddedBins);
        float[] window = Tapers.Sample(Tapers.Hann, Size), buffer = new float[Size];
        float scale = 2 / (Size * window.Sum(w => w * w));
        Bins = Math.Min(fft.Bins - 1, (int)(18_000 / HertzPerBin));
        Decibels = new float[LayerRemoval.FramesIn(sound.Length, Size)][];
        for (int frame = 0; frame < Decibels.Length; frame++)
        {
            LayerRemoval.Analyse(sound, frame, window, fft, buffer, spectrum);
            Span<Floats> levels = Vectors((Decibels[frame] = new float[Groups(Bins) * Floats.Count]).AsSpan());
            spectrum.AddPowerTo(levels, scale);
            foreach (ref Floats level in levels)
            {
                level = Log(level + All(1e-16f)) * (10 / MathF.Log(10));
            }
        }
    }

    /// <summary>Of a frame, in samples.</summary>
    public int Size { get; }

    public int Bins { get; }

    public float HertzPerBin { get; }

    /// <summary>Seconds from one frame to the next.</summary>
    public float Step { get; }

    /// <summary>Each frame's bins. As powers they add up to the sound's mean square.</summary>
    public float[][] Decibels { get; }

    /// <summary>The mean level around each bin of a frame. For noise that is 2.5 dB under its power.</summary>
    public void Surround(int frame, Span<float> floors)
    {
        float[] levels = Decibels[frame];
        double sum = 0;
        for (int k = -Surroundings, count = 0; k < Bins; k++)
        {
            if (k + Surroundings < Bins)
            {
                (sum, count) = (sum + levels[k + Surroundings], count + 1);
            }

            if (k > Surroundings)
            {
                (sum, count) = (sum - levels[k - Surroundings - 1], count - 1);
            }

            floors[Math.Max(0, k)] = (float)(sum / count);
        }
    }
}

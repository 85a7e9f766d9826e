namespace PadRealtime.Spectral;

/// <summary>
/// The frames and windows of a short-time Fourier transform: 32 ms every 8 ms, at any sample rate. Latency comes from
/// the synthesis window alone, so that can be shortened. The analysis window then leans towards the present, and keeps
/// its length and so its resolution (Mauler and Martin, 2007).
/// </summary>
internal sealed class StftLayout
{
    public const int HopMilliseconds = 8, HopsPerFrame = 4, FrameMilliseconds = HopsPerFrame * HopMilliseconds;

    /// <param name="sampleRate">In Hz.</param>
    /// <param name="synthesisLength">In samples: more than a hop, and cut down to a frame.</param>
    public StftLayout(int sampleRate, int synthesisLength = int.MaxValue)
    {
        SampleRate = sampleRate;
        Hop = sampleRate * HopMilliseconds / 1000;
        FftSize = (int)BitOperations.RoundUpToPowerOf2((uint)Length);
        int length = Math.Min(synthesisLength, Length), start = Length - length;
        double fall = length / 2.0, rise = Length - fall;

        double[] analysis = new double[Length], overlap = new double[Hop];
        for (int n = 0; n < Length; n++)
        {
            analysis[n] = Tapers.Sine(Math.Min((n + 0.5) / rise, (Length - n - 0.5) / fall) / 2);
        }

        // With a window of unit energy and this scale, a bin's power is a density: per Hz, whatever the rate.
        double scale = 1 / Math.Sqrt(analysis.Sum(w => w * w) * sampleRate);
        double Taper(int n) => Tapers.Sine((n + 0.5) / length);
        for (int n = 0; n < length; n++)
        {
            overlap[n % Hop] += scale * analysis[start + n] * Taper(n);
        }

        (Analysis, Synthesis) = (new float[Length], new float[length]);
        for (int n = 0; n < Length; n++)
        {
            Analysis[n] = (float)(scale * analysis[n]);
        }

        for (int n = 0; n < length; n++)
        {
            Synthesis[n] = (float)(Taper(n) / overlap[n % Hop]);
        }
    }

    public int SampleRate { get; }

    /// <summary>Samples from one frame to the next.</summary>
    public int Hop { get; }

    /// <summary>Samples in a frame.</summary>
    public int Length => HopsPerFrame * Hop;

    /// <summary>The frame's length, padded to a power of two.</summary>
    public int FftSize { get; }

    public int Bins => (FftSize / 2) + 1;

    /// <summary>The length of an array of bins: a whole number of vectors.</summary>
    public int PaddedBins => Numerics.Lanes.Groups(Bins) * Floats.Count;

    public double HertzPerBin => (double)SampleRate / FftSize;

    public float[] Analysis { get; }

    /// <summary>Covers the end of the frame. Times <see cref="Analysis"/>, it overlaps and adds to exactly 1.</summary>
    public float[] Synthesis { get; }
}

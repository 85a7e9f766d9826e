using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Denoising;

/// <summary>
/// The noise under a recording's first seconds, from the quietest that each part of the spectrum gets. Logarithms are
/// averaged, since they forget a loud syllable within the gap after it.
/// </summary>
internal sealed class OpeningFloor(Bands bands)
{
    private const int Reach = 4;
    private const float Smoothing = 0.25f;

    /// <summary>How far such a minimum is under the mean of steady noise, in single bins and in pooled ones.</summary>
    private const float SingleBias = 1.4f, PooledBias = 0.5f;

    /// <summary>
    /// A voice's fundamental leaks into the bands under it, the more so the cleaner the recording. So past an SNR of
    /// 10 dB their floor is put lower, and left to rise.
    /// </summary>
    private const float TrustedSnr = 10;

    private readonly BandArray _logs = new(bands.Count), _first = new(bands.Count), _total = new(bands.Count);
    private readonly BandArray _smoothed = new(bands.Count), _lowest = new(bands.Count);
    private int _frames;

    /// <summary>
    /// Null unless the first frames, which a tracker would start from, seem to hold signal: they are 9 dB over this
    /// floor, and within 10 dB of the mean.
    /// </summary>
    public float[]? Better()
    {
        float[] floor = [.. _lowest.Values.ToArray().Select((log, band) =>
            MathF.Exp(log + (band < bands.Singles ? SingleBias : PooledBias)))];

        // Rumble comes and goes by itself.
        int bottom = bands.BinsIn(100);
        float first = _first.Values[bottom..].ToArray().Sum(), mean = _total.Values[bottom..].ToArray().Sum() / _frames;
        float caution = Math.Max(1, mean / floor.Sum() / TrustedSnr);
        return first > 8 * floor[bottom..].Sum() && first > mean / 10
            ? [.. floor.Select((power, band) => band < bottom ? power / caution : power)]
            : null;
    }

    /// <summary>Takes a whole frame's power.</summary>
    public void Add(ReadOnlySpan<float> power)
    {
        power.CopyTo(_logs.Values);
        Span<Floats> logs = _logs.Vectors, first = _first.Vectors;
        Span<Floats> smoothed = _smoothed.Vectors, lowest = _lowest.Vectors;
        for (int i = 0; i < logs.Length; i++)
        {
            _total.Vectors[i] += logs[i];
            first[i] += logs[i] * (_frames < NoiseTracker.OpeningFrames ? 1f / NoiseTracker.OpeningFrames : 0);
            logs[i] = Log(Max(logs[i], All(NoiseFloor.Least)));
        }

        _logs.Mirror(Reach);
        for (int i = 0; i < logs.Length; i++)
        {
            Floats around = default;
            for (int offset = -Reach; offset <= Reach; offset++)
            {
                around += _logs.Shifted(offset)[i] * (1f / ((2 * Reach) + 1));
            }

            smoothed[i] = _frames == 0 ? around : MulAdd(around - smoothed[i], All(Smoothing), smoothed[i]);

            // The first frames of a fade-in are quieter than any noise.
            lowest[i] = _frames <= NoiseTracker.OpeningFrames ? smoothed[i] : Min(lowest[i], smoothed[i]);
        }

        _frames++;
    }
}

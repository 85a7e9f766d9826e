using PadRealtime.Spectral;
using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Analysis.Stretching;

/// <summary>
/// Turns each frame's phasors so that they carry on from the frame before. All the bands of a spectral peak, in every
/// channel, turn by one angle, which keeps the shape of a partial and its place in the stereo image.
/// </summary>
internal sealed class PhaseLock(int bins, int paddedBins)
{
    /// <summary>A peak whose power grows by this much in a hop belongs to the attack.</summary>
    private const float Growth = 2;

    private readonly float[] _power = new float[paddedBins], _earlierPower = new float[paddedBins];
    private readonly float[] _outline = new float[paddedBins];
    private readonly Spectrum _match = new(paddedBins), _turn = new(paddedBins);

    /// <summary>Adds one channel's evidence.</summary>
    /// <param name="now">The phasors to be played.</param>
    /// <param name="earlier">Those a hop before them in the input.</param>
    /// <param name="played">Those a hop before them in the output.</param>
    public void Compare(Spectrum now, Spectrum earlier, Spectrum played)
    {
        now.AddPowerTo(Vectors(_power.AsSpan()), 1);
        earlier.AddPowerTo(Vectors(_earlierPower.AsSpan()), 1);
        Span<Floats> re = Vectors(_match.Re.AsSpan()), im = Vectors(_match.Im.AsSpan());
        ReadOnlySpan<Floats> aRe = Vectors(played.Re), aIm = Vectors(played.Im);
        ReadOnlySpan<Floats> bRe = Vectors(earlier.Re), bIm = Vectors(earlier.Im);
        for (int i = 0; i < re.Length; i++)
        {
            re[i] += (aRe[i] * bRe[i]) + (aIm[i] * bIm[i]);
            im[i] += (aIm[i] * bRe[i]) - (aRe[i] * bIm[i]);
        }
    }

    /// <summary>Gives each peak, from trough to trough, the angle that best fits what was played.</summary>
    /// <param name="isAttack">Whether growing peaks keep their own phases, and so the attack its waveform.</param>
    public void Decide(bool isAttack)
    {
        FillNotches();
        for (int start = 0, peak, end; start < bins; start = end)
        {
            (peak, end) = PeakFrom(start);
            float re = 0, im = 0, growth = 0;
            for (int k = start; k < end; k++)
            {
                (re, im) = (re + _match.Re[k], im + _match.Im[k]);
                growth += _power[k] - (Growth * _earlierPower[k]);
            }

            // An offset has no phase to turn.
            double size = Math.Sqrt(((double)re * re) + ((double)im * im));
            bool isKept = size == 0 || peak == 0 || (isAttack && growth > 0);
            (re, im) = isKept ? (1, 0) : ((float)(re / size), (float)(im / size));
            for (int k = start; k < end; k++)
            {
                (_turn.Re[k], _turn.Im[k]) = (re, im);
            }
        }

        Array.Clear(_power);
        Array.Clear(_earlierPower);
        Array.Clear(_match.Re);
        Array.Clear(_match.Im);
    }

    /// <summary>Turns one channel's phasors by the angles decided.</summary>
    public void Turn(Spectrum now, Spectrum played)
    {
        Span<Floats> re = Vectors(played.Re.AsSpan()), im = Vectors(played.Im.AsSpan());
        ReadOnlySpan<Floats> aRe = Vectors(now.Re), aIm = Vectors(now.Im);
        ReadOnlySpan<Floats> cos = Vectors(_turn.Re), sin = Vectors(_turn.Im);
        for (int i = 0; i < re.Length; i++)
        {
            re[i] = (aRe[i] * cos[i]) - (aIm[i] * sin[i]);
            im[i] = (aRe[i] * sin[i]) + (aIm[i] * cos[i]);
        }

        played.Im[0] = played.Im[bins - 1] = 0;
    }

    /// <summary>The window's side lobes are a bin apart. With the notches filled, they go with their peak.</summary>
    private void FillNotches()
    {
        _power.CopyTo(_outline, 0);
        Span<Floats> outline = Vectors(_outline.AsSpan(1, bins - 1));
        ReadOnlySpan<Floats> below = Vectors(_power), above = Vectors(_power.AsSpan(2));
        for (int i = 0; i < outline.Length; i++)
        {
            outline[i] = Max(outline[i], Min(below[i], above[i]));
        }
    }

    private (int Peak, int End) PeakFrom(int start)
    {
        ReadOnlySpan<float> outline = _outline.AsSpan(0, bins);
        int peak = start;
        while (peak + 1 < outline.Length && outline[peak + 1] >= outline[peak])
        {
            peak++;
        }

        int end = peak + 1;
        while (end < outline.Length && outline[end] <= outline[end - 1])
        {
            end++;
        }

        // The bin after a filled notch is already on the next slope.
        return (peak, end > peak + 2 && end < bins && _power[end - 1] > _power[end - 2] ? end - 1 : end);
    }
}

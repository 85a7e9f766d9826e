using PadRealtime.Spectral;
using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Denoising.Hum;

/// <summary>
/// One channel's hum: a Kalman filter for each harmonic's complex amplitude, stepped once a mains period. A period's
/// error counts for as little as the sound around that harmonic is loud, so the filters learn in the pauses and coast
/// under a voice. Samples are read from a table of one period, so their cost does not grow with the harmonics.
/// </summary>
internal sealed class HumLines
{
    public const int TableSize = 2048, MostHarmonics = 160;

    /// <summary>How much of a line's power may change in a period.</summary>
    private const float Drift = 1e-5f;

    /// <summary>A line is left alone until its power is this many times its variance.</summary>
    private const float Doubt = 4;

    /// <summary>
    /// A line is subtracted in full once that would have helped for so many periods more than it harmed.
    /// </summary>
    private const int PeriodsToTrust = 16;

    private const float Tiny = 1e-24f;

    private readonly RealFft _fft;
    private readonly float[] _errors = new float[TableSize + 1], _re, _im;
    private readonly Line[] _lines;
    private readonly BandArray _changes;
    private readonly int _harmonics;
    private float[] _table = new float[TableSize + 1], _lastTable = new float[TableSize + 1];
    private int _samples, _periods;

    public HumLines(RealFft fft, int harmonics)
    {
        (_fft, _re, _im, _harmonics) = (fft, new float[fft.PaddedBins], new float[fft.PaddedBins], harmonics);
        (_lines, _changes) = (new Line[Groups(harmonics + 1)], new BandArray(Groups(harmonics + 1) * Floats.Count));
    }

    public void Reset()
    {
        Clear(_lines, _table, _lastTable, _errors);
        (_samples, _periods) = (0, 0);
    }

    /// <summary>Whether any of the harmonics whose bits are set is being removed.</summary>
    public bool HoldsAny(uint harmonics)
    {
        for (int h = 1; h <= Math.Min(_harmonics, HumDetector.Harmonics); h++)
        {
            if ((harmonics >> h & 1) != 0 && _lines[h / Floats.Count].Share[h % Floats.Count] > 0.5f)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Moves the hum from <paramref name="sound"/> to <paramref name="hum"/>, within one period.</summary>
    /// <param name="sound">Some samples.</param>
    /// <param name="hum">As many.</param>
    /// <param name="phase">Of the first sample, where 2³² is a period.</param>
    /// <param name="step">From one sample to the next.</param>
    public void Separate(Span<float> sound, Span<float> hum, uint phase, uint step)
    {
        const int FractionBits = 21;
        (float[] table, float[] last, float[] errors) = (_table, _lastTable, _errors);
        for (int i = 0; i < sound.Length; i++, phase += step)
        {
            int slot = (int)(phase >> FractionBits);
            float between = (int)(phase & ((1 << FractionBits) - 1)) * (1f / (1 << FractionBits));
            float expected = float.Lerp(table[slot], table[slot + 1], between), error = sound[i] - expected;

            // Each new estimate fades in over its period, or the steps would be a buzz of their own.
            hum[i] = float.Lerp(float.Lerp(last[slot], last[slot + 1], between), expected, slot * (1f / TableSize));
            sound[i] -= hum[i];
            errors[slot] += error - (error * between);
            errors[slot + 1] += error * between;
        }

        _samples += sound.Length;
    }

    /// <summary>Learns from the period that has ended.</summary>
    /// <returns>
    /// How early the hum came, in radians of the fundamental, times its precision; and that precision.
    /// </returns>
    public (float Lead, float Precision) EndPeriod()
    {
        _errors[0] += _errors[TableSize];
        _fft.Forward(_errors, _re, _im);
        Array.Clear(_errors);
        bool hasStopped = Observe();
        _samples = 0;
        if (hasStopped)
        {
            Reset();
            return default;
        }

        // The first period only gives the second something to differ from.
        (float Lead, float Precision) phase = ++_periods > 1 ? Update() : default;
        Tabulate();
        return phase;
    }

    /// <returns>Whether subtracting made the sound louder, as it does when the hum has been switched off.</returns>
    private bool Observe()
    {
        Span<Floats> re = Vectors(_re.AsSpan()), im = Vectors(_im.AsSpan()), changes = _changes.Vectors;
        Floats harm = default;
        for (int i = 0; i < _lines.Length; i++)
        {
            ref Line line = ref _lines[i];
            Floats harmonic = Harmonic(i), scale = Where(IsKept(harmonic), All(1f / _samples));
            Floats leftRe = re[i] * scale, leftIm = im[i] * scale;
            Floats seenRe = MulAdd(line.Share, line.Re, leftRe), seenIm = MulAdd(line.Share, line.Im, leftIm);

            // Hum cancels in the difference of two periods, and all else doubles in power.
            changes[i] = Power(seenRe - line.SeenRe, seenIm - line.SeenIm) * 0.5f;
            (line.SeenRe, line.SeenIm) = (seenRe, seenIm);
            harm += Power(leftRe, leftIm) - (Power(seenRe, seenIm) * 3);
        }

        _changes.Mirror(2);
        return Vector.Sum(harm) > 0;
    }

    private (float Lead, float Precision) Update()
    {
        (Floats lead, Floats precision) = (default, default);
        for (int i = 0; i < _lines.Length; i++)
        {
            ref Line line = ref _lines[i];
            Floats around = All(Tiny);
            for (int offset = -2; offset <= 2; offset++)
            {
                around = MulAdd(_changes.Shifted(offset)[i], All(0.2f), around);
            }

            line.Noise = _periods == 2 ? around : Max(around, MulAdd(around - line.Noise, All(0.3f), line.Noise));
            Floats errorRe = line.SeenRe - line.Re, errorIm = line.SeenIm - line.Im, error = Power(errorRe, errorIm);
            Floats power = Power(line.Re, line.Im), harmonic = Harmonic(i);

            // An error that keeps its direction for most of a second is a change in the hum. No syllable lasts so long.
            Floats turn = All(0.03f) / Vector.SquareRoot(error + All(Tiny));
            line.HeadingRe = Flush(MulAdd(errorRe, turn, line.HeadingRe * 0.97f));
            line.HeadingIm = Flush(MulAdd(errorIm, turn, line.HeadingIm * 0.97f));
            Mask hasChanged = Vector.GreaterThan(Power(line.HeadingRe, line.HeadingIm), All(0.5f));
            Floats variance = MulAdd(power, All(Drift), line.Variance);
            variance = Max(variance, Where(hasChanged, Min(error, line.LastError) * 0.1f));
            line.LastError = error;

            // A note that was taken for hum soon turns out of phase. Then the line starts again from what it hears.
            Floats seen = Power(line.SeenRe, line.SeenIm), benefit = (seen - error) / (seen + error + All(Tiny));
            line.Trust = Min(MulAdd(benefit, All(1f / PeriodsToTrust), line.Trust), All(1.5f));
            Mask isWrong = Vector.LessThan(line.Trust, All(_periods == 2 ? 1 : -0.1f));
            line.Trust = Where(~isWrong, line.Trust);
            variance = Select(isWrong, (error + line.Noise) * 10, variance);

            // A steady harmonic of a voice cancels in the difference too, but shows as a large error.
            Floats noise = Max(line.Noise, (error * 0.5f) - variance);
            Floats total = variance + noise, gain = variance / total;
            Floats weight = Clamp(line.Trust * 4, 0, 1) * harmonic * 2 / total;
            lead = MulAdd((errorIm * line.Re) - (errorRe * line.Im), weight, lead);
            precision = MulAdd(power * harmonic, weight, precision);
            (line.Re, line.Im) = (MulAdd(gain, errorRe, line.Re), MulAdd(gain, errorIm, line.Im));
            line.Variance = gain * noise;
            line.Share = Max(Floats.One - (line.Variance * Doubt / (Power(line.Re, line.Im) + All(Tiny))), Floats.Zero)
                * Clamp(MulAdd(line.Trust, All(2), -Floats.One), 0, 1);
        }

        return (Vector.Sum(lead), Vector.Sum(precision));
    }

    private void Tabulate()
    {
        Span<Floats> re = Vectors(_re.AsSpan()), im = Vectors(_im.AsSpan());
        re.Clear();
        im.Clear();
        for (int i = 0; i < _lines.Length; i++)
        {
            (re[i], im[i]) = (_lines[i].Re * _lines[i].Share * TableSize, _lines[i].Im * _lines[i].Share * TableSize);
        }

        (_table, _lastTable) = (_lastTable, _table);
        _fft.Inverse(_re, _im, _table);
        _table[TableSize] = _table[0];
    }

    private static Floats Harmonic(int group) => Floats.Indices + All(group * Floats.Count);

    private static Floats Power(Floats re, Floats im) => MulAdd(re, re, im * im);

    private Mask IsKept(Floats harmonic) =>
        Vector.GreaterThan(harmonic, Floats.Zero) & Vector.LessThanOrEqual(harmonic, All(_harmonics));

    /// <summary>One vector of harmonics.</summary>
    private struct Line
    {
        /// <summary>The estimate, its variance, and the share of it that is subtracted.</summary>
        public Floats Re, Im, Variance, Share, Trust;

        /// <summary>What the last period held, and the power of all but hum in that.</summary>
        public Floats SeenRe, SeenIm, Noise;

        /// <summary>The mean direction of the recent errors, and the last one's power.</summary>
        public Floats HeadingRe, HeadingIm, LastError;
    }
}

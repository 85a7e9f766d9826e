using PadRealtime.Spectral;
using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Denoising.Hum;

/// <summary>
/// Looks for sharp lines at the multiples of 50 or 60 Hz in the last second or so. Quiet moments count the most, as
/// hum goes on when all else stops. Some notes fall on those multiples too, so the lines must either be nearly all that
/// there are, or stay for seconds.
/// </summary>
internal sealed class HumDetector
{
    /// <summary>
    /// How far the mains, and the clock that recorded it, may be from their nominal frequency, in Hz.
    /// </summary>
    public const double Tolerance = 0.5;

    public const int Harmonics = 20;

    private const int Size = 4096, Piece = 64, Interval = 8 * Piece, Candidates = 101;

    /// <summary>A line stands 13 dB over the geometric mean of the bins from 3 to 12 Hz to either side.</summary>
    private const float LeastHeight = 3;

    private const int Inner = 4, Outer = 16;

    /// <summary>A look's weight in how steadily each bin has held a line. Looks are about 170 ms apart.</summary>
    private const float Memory = 0.1f, Steady = 0.65f;

    private readonly RealFft _fft = new(Size);
    private readonly float[] _history = new float[Size], _frame = new float[Size], _powers = new float[Size / Piece];
    private readonly float[] _logs, _heights, _steadiness;
    private readonly int _factor;
    private readonly double _hertzPerBin;
    private int _summed, _filled, _known;
    private float _sum;
    private double _suspect;

    public HumDetector(int sampleRate)
    {
        // Plain sums bring the rate down to about 3 kHz. What they alias falls off the harmonics, or adds to them.
        _factor = Math.Max(1, sampleRate / 3000);
        _hertzPerBin = (double)sampleRate / _factor / Size;
        (_logs, _heights, _steadiness) =
            (new float[_fft.PaddedBins], new float[_fft.PaddedBins], new float[_fft.PaddedBins]);
    }

    /// <summary>Bit h is set if harmonic h was among the lines last found.</summary>
    public uint Lines { get; private set; }

    public void Reset()
    {
        Clear(_history, _steadiness);
        (_summed, _filled, _known, _sum, _suspect) = (0, 0, 0, 0, 0);
    }

    /// <summary>The mains frequency, when this sound completes a look that finds hum; otherwise 0.</summary>
    public double Hear(ReadOnlySpan<float> sound)
    {
        double found = 0;
        while (!sound.IsEmpty)
        {
            int count = Math.Min(sound.Length, _factor - _summed);
            _sum += Total(sound[..count]);
            sound = sound[count..];
            if ((_summed += count) == _factor)
            {
                _history[Size - Interval + _filled] = _sum;
                (_sum, _summed) = (0, 0);
                found = ++_filled == Interval ? Look() : found;
            }
        }

        return found;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Total(ReadOnlySpan<float> values)
    {
        (Vector4 fours, float rest) = (default, 0);
        for (; values.Length >= 4; values = values[4..])
        {
            fours += new Vector4(values);
        }

        foreach (float value in values)
        {
            rest += value;
        }

        return Vector4.Sum(fours) + rest;
    }

    private double Look()
    {
        (_filled, _known) = (0, Math.Min(_known + Interval, Size));
        bool isWorthIt = _known >= 3 * Interval && Weigh();
        _history.AsSpan(Interval..).CopyTo(_history);
        if (!isWorthIt)
        {
            _suspect = 0;
            return 0;
        }

        _fft.Forward(_frame, _logs, _heights);
        Span<Floats> re = Vectors(_logs.AsSpan()), im = Vectors(_heights.AsSpan());
        for (int i = 0; i < re.Length; i++)
        {
            re[i] = Log(MulAdd(re[i], re[i], MulAdd(im[i], im[i], All(1e-6f))));
        }

        float allPeaks = FindHeights();
        Comb now = allPeaks > 0 ? Search() : default;
        bool isPlain = now.IsLikeMains && BitOperations.PopCount(now.Lines) >= 3 && now.Score > 0.7f * allPeaks;
        (Comb found, _suspect) =
            (isPlain && Math.Abs(now.Hertz - _suspect) < 0.15 ? now : default, isPlain ? now.Hertz : 0);
        if (found.Lines == 0 && now.Lines != 0)
        {
            Span<Floats> heights = Vectors(_heights.AsSpan()), steadiness = Vectors(_steadiness.AsSpan());
            for (int i = 0; i < heights.Length; i++)
            {
                heights[i] = Where(Vector.GreaterThan(steadiness[i], All(Steady)), heights[i]);
            }

            found = heights.ContainsAnyExcept(Floats.Zero) ? Search() : default;
        }

        Lines = found.Lines;
        return found.IsLikeMains ? Refine(found) : 0;
    }

    /// <summary>Windows the history into the frame, each piece divided by its power. False for silence.</summary>
    private bool Weigh()
    {
        int first = (Size - _known) / Piece;
        float least = float.MaxValue;
        for (int piece = first; piece < _powers.Length; piece++)
        {
            // Three pieces span whole periods of the hum, near enough, so hum alone is weighted evenly.
            int start = Math.Clamp(piece - 1, first, _powers.Length - 3);
            ReadOnlySpan<float> around = _history.AsSpan(start * Piece, 3 * Piece);
            _powers[piece] = Dot(around, around);
            least = _powers[piece] > 1e-24f ? MathF.Min(least, _powers[piece]) : least;
        }

        if (least == float.MaxValue)
        {
            return false;
        }

        Span<Floats> frame = Vectors(_frame.AsSpan()), history = Vectors(_history.AsSpan());
        frame.Clear();
        float before = 0, scale = MathF.Sqrt(least);
        for (int piece = first, i = first * Piece / Floats.Count; piece < _powers.Length; piece++)
        {
            float window = float.SinPi((piece + 1f - first) / (_powers.Length - first));
            float weight = window * window * scale / MathF.Max(_powers[piece], 2 * least);
            float slope = (weight - before) / Piece;
            for (int n = 0; n < Piece; n += Floats.Count, i++)
            {
                frame[i] = history[i] * MulAdd(Floats.Indices + All(n), All(slope), All(before));
            }

            before = weight;
        }

        return true;
    }

    /// <summary>How far each bin is over the higher of its two flanks, less the least that counts.</summary>
    /// <returns>The sum of the peaks' heights.</returns>
    private float FindHeights()
    {
        // A window that is not yet full has wider lines, and its flanks begin further out.
        int inner = Inner * Size / _known, end = Math.Min((int)(1215 / _hertzPerBin), (Size / 2) - (4 * Outer));
        Floats peaks = default;
        Array.Clear(_heights);
        for (int bin = 2 * Outer; bin < end; bin += Floats.Count)
        {
            (Floats log, Floats below, Floats above) = (new(_logs, bin), default, default);
            for (int offset = inner; offset < inner + Outer; offset += 2)
            {
                below += new Floats(_logs, bin - offset);
                above += new Floats(_logs, bin + offset);
            }

            Floats height = Max(log - (Max(below, above) * (2f / Outer)) - All(LeastHeight), Floats.Zero);
            Floats steadiness = new(_steadiness, bin);
            Floats beside = Max(new Floats(_logs, bin - 1), new Floats(_logs, bin + 1));
            peaks += Where(Vector.GreaterThan(log, beside), height);
            height.CopyTo(_heights, bin);
            Flush(MulAdd(Min(height, Floats.One) - steadiness, All(Memory), steadiness)).CopyTo(_steadiness, bin);
        }

        return Vector.Sum(peaks);
    }

    /// <summary>The mains frequency on whose harmonics the lines are highest.</summary>
    private Comb Search()
    {
        Comb best = default;
        foreach (double nominal in (ReadOnlySpan<double>)[50, 60])
        {
            for (int i = 0; i < Candidates; i++)
            {
                var comb = new Comb(nominal + (Tolerance * ((2.0 * i / (Candidates - 1)) - 1)), 0, 0);
                float step = (float)(comb.Hertz / _hertzPerBin);
                for (int harmonic = 1; harmonic <= Harmonics && harmonic * step < Size / 2; harmonic++)
                {
                    int bin = float.ConvertToIntegerNative<int>(harmonic * step);
                    float value = float.Lerp(_heights[bin], _heights[bin + 1], (harmonic * step) - bin);
                    comb = value > 0.3f
                        ? new Comb(comb.Hertz, comb.Lines | (1u << harmonic), comb.Score + value)
                        : comb;
                }

                best = comb.Score > best.Score ? comb : best;
            }
        }

        return best;
    }

    /// <summary>The least-squares fit to each line's top, which a parabola finds between the bins.</summary>
    private double Refine(Comb comb)
    {
        (double sum, double weights) = (0, 0);
        for (int harmonic = 1; harmonic <= Harmonics; harmonic++)
        {
            if ((comb.Lines >> harmonic & 1) != 0)
            {
                int bin = (int)(harmonic * comb.Hertz / _hertzPerBin);
                bin += _logs[bin + 1] > _logs[bin] ? 1 : 0;
                float bend = MathF.Max((2 * _logs[bin]) - _logs[bin - 1] - _logs[bin + 1], 0.1f);
                double top = bin + Math.Clamp((_logs[bin + 1] - _logs[bin - 1]) / (2 * bend), -1, 1);
                (sum, weights) = (sum + (harmonic * top), weights + (harmonic * harmonic));
            }
        }

        return sum / weights * _hertzPerBin;
    }

    private readonly record struct Comb(double Hertz, uint Lines, float Score)
    {
        private const uint Lowest = 0b1110, Thirds = 0x49249248;

        /// <summary>A rectifier doubles the mains, but lines that are all multiples of three are a note's.</summary>
        public bool IsLikeMains =>
            ((Lines & Lowest) != 0 || BitOperations.PopCount(Lines) >= 8)
                && (Lines == 0b1000 || (Lines & ~Thirds) != 0);
    }
}

using PadRealtime.Engine;
using PadRealtime.Numerics;
using static PadRealtime.Numerics.Spans;

namespace PadRealtime.Repair;

/// <summary>
/// Finds clicks by linear prediction in both directions. A click starts where the past stops predicting the sound, and
/// ends where the future starts to. A drum hit rings on and a voice's pulses recur, so neither stands alone like that.
/// </summary>
internal sealed class Clicks
{
    private const int Order = 24;
    private const double LongestMilliseconds = 2, BriefMilliseconds = 0.6;
    private const double FlankMilliseconds = 20, BackgroundMilliseconds = 4;

    /// <summary>A click's edges are where the error passes this multiple of the background's RMS.</summary>
    private const double Edge = 5;

    /// <summary>How many times a click's error must exceed every other on its flanks.</summary>
    private const double Prominence = 4;

    /// <summary>How much more error, and how much more sound, there may be after a click than before it.</summary>
    private const double MostRise = 2, MostGrowth = 5;

    /// <summary>Fainter errors (−46 dB) are the small noises of lips and rooms.</summary>
    private const double Faintest = 0.005;

    private readonly int _longest, _brief, _flank, _background;
    private readonly Levinson _levinson = new(Order + 1);
    private readonly double[] _sound, _forward, _backward, _tapered;

    public Clicks(StreamFormat format, int hop)
    {
        _longest = format.FramesIn(LongestMilliseconds);
        _brief = format.FramesIn(BriefMilliseconds);
        _flank = format.FramesIn(FlankMilliseconds);
        _background = format.FramesIn(BackgroundMilliseconds);
        int length = hop + _longest + (2 * _flank);
        (_sound, _tapered) = (new double[length + (2 * Order)], new double[_flank]);
        (_forward, _backward) = (new double[length], new double[length]);
    }

    /// <summary>Marks the clicks that start in a hop.</summary>
    public void Mark(ReadOnlySpan<float> samples, Span<Damage> marks, Range hop)
    {
        int origin = hop.Start.Value - _flank;
        Widen(samples.Slice(origin - Order, _sound.Length), _sound);
        Predict();
        double energy = Dot(_forward.AsSpan(_flank - _background, _background), _forward.AsSpan(_flank - _background));
        for (int start = _flank; start < hop.End.Value - origin; start++)
        {
            double square = _forward[start] * _forward[start], oldest = _forward[start - _background];
            if (square * _background > Edge * Edge * energy && LengthAt(start) is > 0 and int length)
            {
                Span<Damage> click = marks.Slice(origin + start, length);
                if (!marks.Slice(origin + start - 1, length + 2).ContainsAnyExcept(Damage.None))
                {
                    click.Fill(Damage.Click);
                }
            }

            energy += square - (oldest * oldest);
        }
    }

    /// <summary>Fits a predictor to the flanks, which a click in the hop cannot spoil, and finds its errors.</summary>
    private void Predict()
    {
        Span<double> correlation = stackalloc double[Order + 1];
        foreach (int first in (ReadOnlySpan<int>)[Order, _sound.Length - Order - _flank])
        {
            _sound.AsSpan(first, _flank).CopyTo(_tapered);
            Taper(_tapered, _flank / 2);
            for (int lag = 0; lag <= Order; lag++)
            {
                correlation[lag] += Dot(_tapered.AsSpan(lag), _tapered);
            }
        }

        correlation[0] *= 1 + DenseBank.NoiseShare;
        Span<double> filter = stackalloc double[Order + 1];
        _levinson.Whiten(correlation).CopyTo(filter);
        Correlate(_backward, filter, _sound.AsSpan(Order));
        filter.Reverse();
        Correlate(_forward, filter, _sound);
    }

    /// <summary>The length of the click that starts at a sample, or zero.</summary>
    private int LengthAt(int start)
    {
        double before = Rms(_forward.AsSpan(start - _background, _background));
        double after = Rms(_backward.AsSpan(start + _longest, _background));
        int end = start + _longest;
        while (end > start && Math.Abs(_backward[end - 1]) <= Edge * after)
        {
            end--;
        }

        double error = Math.Min(Peak(_forward.AsSpan(start..end)), Peak(_backward.AsSpan(start..end)));
        bool isClick = error > Faintest
            && after > 0
            && after < MostRise * before
            && error > Prominence * Peak(_forward.AsSpan(start - _flank, _flank))
            && error > Prominence * Peak(_backward.AsSpan(end, _flank))
            && !IsOnset(start, end)
            && !RingsDown(_backward.AsSpan(start..end));
        return isClick ? end - start : 0;
    }

    /// <summary>A kick drum or a plosive is as predictable as the quiet before it, but far louder.</summary>
    private bool IsOnset(int start, int end) =>
        Rms(_sound.AsSpan(Order + end, _flank)) > MostGrowth * Rms(_sound.AsSpan(Order + start - _flank, _flank));

    /// <summary>Lips, raindrops and embers click too, but they die away, where a long fault stops dead.</summary>
    private bool RingsDown(ReadOnlySpan<double> errors) =>
        errors.Length > _brief && Rms(errors[^(errors.Length / 3)..]) < Rms(errors[..(errors.Length / 3)]) / 2;
}

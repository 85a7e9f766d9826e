using PadRealtime.Engine;
using static PadRealtime.Numerics.Spans;

namespace PadRealtime.Repair;

/// <summary>
/// Finds clicks by linear prediction in both directions. A click starts where the past stops predicting the sound, and
/// ends where the future starts to. A drum hit rings on and a voice's pulses recur, so neither stands alone like that.
/// </summary>
internal sealed class Clicks
{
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
    private readonly PredictionErrors _errors;
    private readonly SmearedClicks _smeared;
    private readonly double[] _forward, _backward;

    public Clicks(StreamFormat format, int hop)
    {
        _longest = format.FramesIn(LongestMilliseconds);
        _brief = format.FramesIn(BriefMilliseconds);
        _flank = format.FramesIn(FlankMilliseconds);
        _background = format.FramesIn(BackgroundMilliseconds);
        (_errors, _smeared) = (new PredictionErrors(hop + _longest + (2 * _flank), _flank), new(format, _flank));
        (_forward, _backward) = (_errors.Forward, _errors.Backward);
    }

    /// <summary>Marks the clicks that start in a hop.</summary>
    public void Mark(ReadOnlySpan<float> samples, Span<Damage> marks, Range hop)
    {
        int origin = hop.Start.Value - _flank;
        _errors.Load(samples, origin);
        _errors.Predict(DenseBank.NoiseShare);
        double energy = Dot(_forward.AsSpan(_flank - _background, _background), _forward.AsSpan(_flank - _background));
        for (int start = _flank; start < hop.End.Value - origin; start++)
        {
            double square = _forward[start] * _forward[start], oldest = _forward[start - _background];
            if (square * _background > Edge * Edge * energy && LengthAt(start) is > 0 and int length)
            {
                Claim(marks, origin + start, length);
            }

            energy += square - (oldest * oldest);
        }

        // The hop before this has been queued already, so a click cannot reach back into it.
        Range smeared = _smeared.Find(_errors, hop.End.Value - hop.Start.Value);
        int first = Math.Max(smeared.Start.Value, _flank);
        Claim(marks, origin + first, smeared.End.Value - first);
    }

    /// <summary>Marks a click, unless it touches other damage.</summary>
    private static void Claim(Span<Damage> marks, int start, int length)
    {
        if (length > 0 && !marks.Slice(start - 1, length + 2).ContainsAnyExcept(Damage.None))
        {
            marks.Slice(start, length).Fill(Damage.Click);
        }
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
        Rms(_errors.Sound.Slice(end, _flank)) > MostGrowth * Rms(_errors.Sound.Slice(start - _flank, _flank));

    /// <summary>Lips, raindrops and embers click too, but they die away, where a long fault stops dead.</summary>
    private bool RingsDown(ReadOnlySpan<double> errors) =>
        errors.Length > _brief && Rms(errors[^(errors.Length / 3)..]) < Rms(errors[..(errors.Length / 3)]) / 2;
}

namespace PadRealtime.Textures.Learning;

/// <summary>
/// Finds the sinusoids that come and go in a recording, by joining spectral peaks from frame to frame (McAulay and
/// Quatieri, 1986). One that never goes is left to the bed, as a tone.
/// </summary>
internal sealed class PartialFit
{
    /// <summary>In dB over a peak's surroundings: what any peak needs, and the mean of a long or short track.</summary>
    private const float LeastProminence = 8, LongProminence = 12, ShortProminence = 14.5f;

    /// <summary>In dB over its bin's quietest fifth: 6.5 dB over the mean of a steady noise.</summary>
    private const float LeastRise = 13;

    private const int FewestFrames = 4, LongFrames = 8, MostPoints = 2500;

    private readonly Spectrogram _heard;
    private readonly List<List<Peak>> _tracks = [];

    public PartialFit(float[] sound, int sampleRate)
    {
        _heard = new Spectrogram(sound, sampleRate);
        int points = 0;
        foreach (List<Peak> track in Tracks().Where(IsPartial).OrderByDescending(Salience))
        {
            points += Simplify(Points(track)).Length;
            if (points > MostPoints || _tracks.Count == Foreground.MostPartials)
            {
                break;
            }

            _tracks.Add(track);
        }

        ILookup<int, Peak> taken = _tracks.SelectMany(track => track).ToLookup(peak => peak.Frame);
        Rest = LayerRemoval.Without(sound, _heard.Size, (frame, shares) =>
        {
            foreach (Peak peak in taken[frame])
            {
                for (int k = peak.From; k <= peak.To; k++)
                {
                    shares[k] = Math.Min(1, Power(peak.Floor - _heard.Decibels[frame][k]));
                }
            }

            return taken.Contains(frame);
        });
    }

    /// <summary>The recording without them.</summary>
    public float[] Rest { get; }

    /// <param name="onsets">The events' times. A frame blurs an attack, and these give it back.</param>
    /// <param name="other">The other channel, if there is one.</param>
    /// <param name="image">Its levels.</param>
    public Partial[] Partials(float[] onsets, Spectrogram? other, StereoImage? image) => [.. _tracks.Select(track =>
    {
        PartialPoint[] points = Sharpen(Points(track), onsets);
        float start = points[0].Seconds;
        float pan = other is null ? 0 : (10 * MathF.Log10(Energy(track, other) / Energy(track, _heard)))
            - image!.Decibels[TextureBands.Nearest(points[0].Hertz)];
        return new Partial(
            start,
            Math.Clamp(pan, -Foreground.WidestPan, Foreground.WidestPan),
            [.. Simplify(points).Select(point => point with { Seconds = point.Seconds - start })]);
    }).OrderBy(partial => partial.Start)];

    private static float Power(float decibels) => MathF.Exp(decibels * (MathF.Log(10) / 10));

    private static float Energy(List<Peak> track, Spectrogram channel) =>
        track.Sum(peak => channel.Decibels[peak.Frame][peak.From..(peak.To + 1)].Sum(Power));

    private static bool IsPartial(List<Peak> track) => track.Count >= FewestFrames
        && track.Average(peak => peak.Prominence) > (track.Count < LongFrames ? ShortProminence : LongProminence);

    private static double Salience(List<Peak> track) =>
        track.Sum(peak => peak.Prominence * Math.Pow(10, peak.Decibels / 80));

    /// <summary>A partial that peaks just after an event was struck by it, and starts at its peak.</summary>
    private static PartialPoint[] Sharpen(PartialPoint[] points, float[] onsets)
    {
        float start = points[0].Seconds, top = points.Max(point => point.Decibels);
        int peak = Array.FindIndex(points, point => point.Decibels > top - 2);
        int onset = Array.FindIndex(onsets, time =>
            time > Math.Max(start - 0.01f, points[peak].Seconds - 0.03f) && time < points[peak].Seconds);
        return onset >= 0
            ? [points[peak] with { Seconds = onsets[onset] }, .. points[peak..]]
            : [points[0] with { Seconds = Math.Max(0, start - 0.008f), Decibels = points[0].Decibels - 15 }, .. points];
    }

    /// <summary>Douglas and Peucker's method, to within 2 dB and 0.5%.</summary>
    private static PartialPoint[] Simplify(PartialPoint[] points)
    {
        (PartialPoint first, PartialPoint last, int worst, float most) = (points[0], points[^1], 0, 1);
        for (int i = 1; i < points.Length - 1; i++)
        {
            float share = (points[i].Seconds - first.Seconds) / (last.Seconds - first.Seconds);
            float error = Math.Max(
                Math.Abs(points[i].Decibels - float.Lerp(first.Decibels, last.Decibels, share)) / 2,
                Math.Abs(points[i].Hertz - float.Lerp(first.Hertz, last.Hertz, share))
                    / (4 + (0.005f * points[i].Hertz)));
            (worst, most) = error > most ? (i, error) : (worst, most);
        }

        return worst == 0 ? [first, last] : [.. Simplify(points[..(worst + 1)]), .. Simplify(points[worst..])[1..]];
    }

    private PartialPoint[] Points(List<Peak> track) =>
        [.. track.Select(peak => new PartialPoint(peak.Frame * _heard.Step, peak.Hertz, peak.Decibels))];

    private List<List<Peak>> Tracks()
    {
        float[][] frames = _heard.Decibels;
        float[][] some = [.. frames.Where((_, i) => i % (1 + (frames.Length / 400)) == 0)];
        float[] quiet = [.. Enumerable.Range(0, _heard.Bins)
            .Select(k => some.Select(frame => frame[k]).Order().ElementAt(some.Length / 5))];

        // What is far under the loudest bins is a codec's, and is not heard.
        float faintest = some.Select(frame => frame[8.._heard.Bins].Max()).Order().ElementAt(some.Length * 9 / 10) - 60;
        float[] floors = new float[_heard.Bins];
        List<List<Peak>> ended = [], open = [];
        for (int frame = 0; frame < frames.Length; frame++)
        {
            _heard.Surround(frame, floors);
            foreach (Peak peak in Peaks(frame, floors, quiet, faintest).OrderByDescending(peak => peak.Decibels))
            {
                float Leap(List<Peak> track) => track[^1].Frame == frame ? float.MaxValue
                    : Math.Abs(track[^1].Hertz - peak.Hertz) / Math.Max(1.2f * _heard.HertzPerBin, 0.04f * peak.Hertz);
                if (open.MinBy(Leap) is { } nearest && Leap(nearest) < 1)
                {
                    nearest.Add(peak);
                }
                else if (peak.Prominence > LeastProminence + 2)
                {
                    open.Add([peak]);
                }
            }

            // A track outlives one frame without a peak, as when two partials beat.
            ended.AddRange(open.Where(track => track[^1].Frame < frame - 1));
            open.RemoveAll(track => track[^1].Frame < frame - 1);
        }

        return [.. ended, .. open];
    }

    private IEnumerable<Peak> Peaks(int frame, float[] floors, float[] quiet, float faintest)
    {
        float[] levels = _heard.Decibels[frame];
        for (int k = 5; k < _heard.Bins - 5; k++)
        {
            (float left, float top, float right) = (levels[k - 1], levels[k], levels[k + 1]);
            if (top < floors[k] + LeastProminence || top <= left || top < right
                || top < Math.Max(quiet[k] + LeastRise, faintest))
            {
                continue;
            }

            // A glide widens the peak, so its power is summed down to the surroundings.
            (int from, int to, float floor) = (k - 1, k + 1, Math.Min(floors[k] + 2.5f, quiet[k] + LeastRise));
            while (from > k - 5 && levels[from - 1] < levels[from] && levels[from - 1] > floor)
            {
                from--;
            }

            while (to < k + 5 && levels[to + 1] < levels[to] && levels[to + 1] > floor)
            {
                to++;
            }

            float power = levels[from..(to + 1)].Sum(level => Math.Max(0, Power(level) - Power(floor))) + 1e-18f;
            float hertz = (k + ((left - right) / (2 * (left - (2 * top) + right)))) * _heard.HertzPerBin;
            float decibels = Math.Min(10 * MathF.Log10(power), TextureJson.Loudest);
            yield return new Peak(frame, from, to, hertz, decibels, floor, top - floors[k]);
        }
    }

    /// <summary>A peak over the bins from one to another. Levels are in dB.</summary>
    private readonly record struct Peak(
        int Frame, int From, int To, float Hertz, float Decibels, float Floor, float Prominence);
}

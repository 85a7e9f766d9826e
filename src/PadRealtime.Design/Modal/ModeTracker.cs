using PadRealtime.Threading;
using static PadRealtime.Design.Modal.Baseband;

namespace PadRealtime.Design.Modal;

/// <summary>A mode's frequency, and its amplitude at <see cref="Baseband.FrameRate"/>.</summary>
internal sealed record ModeTrack(double Hertz, double[] Amplitudes)
{
    public double Energy { get; } = Amplitudes.Sum(amplitude => amplitude * amplitude);
}

/// <summary>Picks a sound's strongest modes and follows their amplitudes: the paper's sinusoidal analysis.</summary>
internal static class ModeTracker
{
    /// <summary>How many widths of the passband away the nearest peak is kept, which is 60 dB down.</summary>
    private const double Clearance = 3.7;

    /// <summary>The longest beat between peaks, in frames.</summary>
    private const int LongestBeat = 40;

    /// <summary>At most <paramref name="count"/> modes, lowest first; none when nothing stands out.</summary>
    public static ModeTrack[] Track(float[] sound, int rate, int count, ProgressScope scope)
    {
        SpectralPeak[] all = SpectralPeaks.Find(sound, rate, scope.Part(0, 0.4)), peaks = [.. all.Take(count)];
        if (peaks.Length == 0)
        {
            return [];
        }

        double[] outline = Outline(sound, rate, peaks, scope.Part(0.4, 0.6));
        List<ModeTrack> tracks = [];
        foreach ((int index, SpectralPeak peak) in peaks.Index())
        {
            scope.Part(0.6, 1).Report((double)index / peaks.Length);
            double room = all.Where(other => other != peak && other.Power > peak.Power / 1000)
                .Select(other => Math.Abs(other.Hertz - peak.Hertz))
                .Append(Math.Min(2 * peak.Hertz, rate - (2 * peak.Hertz))) // Its own mirror images.
                .Min();
            double window = Math.Max(ShortestWindow, Clearance / (Math.Tau * room));
            Baseband band = Baseband.Of(sound, rate, peak.Hertz, window);
            double[] sharpening = Sharpening(outline, window);
            ModeTrack[] found = CloseModes.Split(band) is [_, ..] close ? close : [Single(band, peak.Floor)];

            // The last frames see the recording stop, which is no decay of the mode's.
            int frames = outline.Length - (int)(Reach * ShortestWindow * FrameRate);
            tracks.AddRange(found.Select(track =>
                new ModeTrack(track.Hertz, [.. track.Amplitudes.Zip(sharpening, (a, b) => a * b).Take(frames)])));
        }

        return [.. tracks.OrderByDescending(track => track.Energy).Take(count).OrderBy(track => track.Hertz)];
    }

    /// <summary>The band as one mode, less the steady noise in it, which would pass for a steady force.</summary>
    private static ModeTrack Single(Baseband band, double floor)
    {
        // Each is too high alone: the floor holds other modes' skirts, and vibrato is unpredictable.
        double noise = Math.Min(2 * floor * band.Width * Math.Sqrt(Math.PI), band.UnpredictablePower());
        return new(
            band.Frequency(),
            [.. band.Amplitudes().Select(amplitude => Math.Sqrt(Math.Max(0, (amplitude * amplitude) - noise)))]);
    }

    /// <summary>The modes' joint amplitude through the shortest window, with the dips of their beats filled.</summary>
    private static double[] Outline(float[] sound, int rate, SpectralPeak[] peaks, ProgressScope scope)
    {
        double[] power = [];
        foreach ((int index, SpectralPeak peak) in peaks.Index())
        {
            scope.Report((double)index / peaks.Length);
            Complex[] frames = Baseband.Of(sound, rate, peak.Hertz, ShortestWindow).Frames;
            power = [.. frames.Select((frame, i) => power.ElementAtOrDefault(i) + Math.Pow(frame.Magnitude, 2))];
        }

        // A morphological closing, which keeps an attack as steep as it was.
        double[] held = [.. power.Select((_, i) => power[Math.Max(0, i - LongestBeat)..(i + 1)].Max())];
        return [.. held.Select((_, i) => Math.Sqrt(held[i..Math.Min(held.Length, i + LongestBeat + 1)].Min()))];
    }

    /// <summary>
    /// A long window parts neighbours but smears the attack, and one force cannot explain attacks of several shapes.
    /// So a track is multiplied by what the same window takes from the outline.
    /// </summary>
    private static double[] Sharpening(double[] outline, double window)
    {
        double deviation = FrameRate * Math.Sqrt((window * window) - (ShortestWindow * ShortestWindow));
        int reach = (int)(Reach * deviation);
        double[] weights = [.. Enumerable.Range(-reach, (2 * reach) + 1)
            .Select(i => i == 0 ? 1 : Math.Exp(-0.5 * Math.Pow(i / deviation, 2)))];
        double total = weights.Sum();
        return [.. outline.Select((level, frame) =>
        {
            double smeared = 0;
            for (int i = Math.Max(0, frame - reach); i <= Math.Min(outline.Length - 1, frame + reach); i++)
            {
                smeared += weights[i - frame + reach] * outline[i];
            }

            // The outline's own ripple, of a few percent, is not passed on.
            double ratio = (level + 1e-20) * total / (smeared + 1e-20), change = Math.Pow(Math.Log(ratio), 4);
            return Math.Pow(ratio, change / (change + 1e-4));
        })];
    }
}

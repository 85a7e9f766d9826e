using static PadRealtime.Benchmarks.Reports.Timing;

namespace PadRealtime.Benchmarks.Soak;

/// <summary>Loud bursts of noise over a quiet voice, and a detector that finds them again in a stream.</summary>
internal sealed class Markers
{
    public const int Spacing = 2 * Rate, First = Rate;

    private const int Length = Rate / 10, Window = Rate / 1000, LoopSeconds = 20;
    private const float Rms = 0.2f, Threshold = Rms * Rms / 8;

    private float _power;
    private int _resting;

    /// <summary>Sound that is meant to be played over and over.</summary>
    public static float[] Loop { get; } = Compose();

    /// <summary>Takes the stream's next samples, and returns where in them markers start.</summary>
    public List<int> FindIn(ReadOnlySpan<float> samples)
    {
        List<int> starts = [];
        for (int i = 0; i < samples.Length; i++)
        {
            _power += ((samples[i] * samples[i]) + 1e-20f - _power) / Window;
            _resting = Math.Max(0, _resting - 1);
            if (_power > Threshold && _resting == 0)
            {
                starts.Add(i);
                _resting = Spacing / 2;
            }
        }

        return starts;
    }

    /// <summary>The median of some times in seconds, and their range, as milliseconds.</summary>
    public static string Summary(IEnumerable<double> seconds) =>
        seconds.Select(each => 1000 * each).Order().ToArray() is [_, ..] times
            ? $"{times[times.Length / 2]:F1} ms ({times[0]:F1} to {times[^1]:F1})"
            : "";

    private static float[] Compose()
    {
        (float[] voice, float[] noise) = (Voice(LoopSeconds * Rate), White(LoopSeconds * Rate, seed: 3, Rms));
        return Make(voice.Length, i => (voice[i] / 20) + (i % Spacing is >= First and < First + Length ? noise[i] : 0));
    }
}

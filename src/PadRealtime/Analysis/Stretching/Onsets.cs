namespace PadRealtime.Analysis.Stretching;

/// <summary>
/// Finds attacks: places where the power of the sound's slope leaps above all that came just before. The start and
/// the end count too, unless an attack is near, so that both stay as they are.
/// </summary>
/// <param name="sampleRate">In Hz.</param>
/// <param name="spacing">The fewest frames from one to the next. Each is known that long after it happens.</param>
internal sealed class Onsets(int sampleRate, int spacing)
{
    /// <summary>In blocks of 2 ms. It spans a period of the lowest voices, whose pulses are not attacks.</summary>
    private const int Memory = 14;

    private const float Leap = 3, QuietestPower = 1e-9f;

    private readonly float[] _recent = new float[Memory];
    private (long Time, float Energy)? _candidate = (0, 0);

    /// <summary>Frames in a block.</summary>
    public int Block { get; } = sampleRate / 500;

    /// <summary>Their times in order, in frames. The reader removes them.</summary>
    public Queue<long> Found { get; } = [];

    /// <summary>The first frame of the next block.</summary>
    public long Time { get; private set; }

    /// <summary>Takes the next block's sum of squared differences.</summary>
    public void Add(float energy)
    {
        if (Time - _candidate?.Time >= spacing)
        {
            Found.Enqueue(_candidate!.Value.Time);
            _candidate = null;
        }

        // The newest block is left out, since an attack may have begun at its very end.
        float rival = Math.Max(_candidate?.Energy ?? 0, QuietestPower * Block);
        foreach (float earlier in _recent.AsSpan(..^1))
        {
            rival = Math.Max(rival, earlier);
        }

        if (energy > Leap * rival)
        {
            _candidate = (Time, energy);
        }

        _recent.AsSpan(1..).CopyTo(_recent);
        _recent[^1] = energy;
        Time += Block;
    }

    /// <summary>Marks the end, or else an attack that is too near it.</summary>
    public void End(long length) => Found.Enqueue(_candidate?.Time ?? length);
}

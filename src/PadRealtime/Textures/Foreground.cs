namespace PadRealtime.Textures;

/// <summary>What stands out from a texture's bed, at the times that it had in the recording.</summary>
/// <param name="Seconds">The time after which it would come round again.</param>
/// <param name="Period">In seconds, for events that keep time; otherwise 0.</param>
/// <param name="Events">In order.</param>
/// <param name="Partials">In order.</param>
internal sealed record Foreground(float Seconds, float Period, SharpEvent[] Events, Partial[] Partials)
{
    public const int MostEvents = 400, MostPartials = 400;

    /// <summary>The most that the other channel differs for one event or partial, in dB.</summary>
    public const float WidestPan = 24;

    public static Foreground None { get; } = new(1, 0, [], []);

    public bool IsEmpty => Events.Length + Partials.Length == 0;

    /// <summary>A Poisson process has gaps whose deviation equals their mean.</summary>
    public string Timing
    {
        get
        {
            double[] gaps = [.. Events.Zip(Events.Skip(1), (a, b) => (double)b.Start - a.Start)];
            bool isClustered = gaps.Length > 3 && gaps.Average(gap => gap * gap) > 2.7 * Math.Pow(gaps.Average(), 2);
            return Period > 0 ? "periodic" : isClustered ? "clustered" : "random";
        }
    }
}

/// <summary>The envelopes of a tick, a crack or a step. Its carriers are drawn afresh each time.</summary>
/// <param name="Start">In seconds.</param>
/// <param name="Pan">How much louder it is in the other channel than the stereo image says, in dB.</param>
/// <param name="Decibels">Its highest power per Hz.</param>
/// <param name="Drops">For each cell of time, how many dB each band is under that.</param>
internal sealed record SharpEvent(float Start, float Pan, float Decibels, float[][] Drops)
{
    /// <summary>The drop of a band that has no part in it.</summary>
    public const float Silent = 99;

    /// <summary>In milliseconds. The cells widen, as hearing's do after an attack.</summary>
    public static int[] Edges { get; } =
        [0, 1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 88, 112, 144, 184, 232, 296, 384];
}

/// <summary>A sinusoid that comes and goes: a ring, a whistle, or one harmonic of a call.</summary>
/// <param name="Start">In seconds.</param>
/// <param name="Pan">As for a <see cref="SharpEvent"/>.</param>
/// <param name="Points">At least two, in order. Frequency and level run straight between them.</param>
internal sealed record Partial(float Start, float Pan, PartialPoint[] Points);

/// <summary>A partial's frequency and RMS at a time after its start.</summary>
internal readonly record struct PartialPoint(float Seconds, float Hertz, float Decibels);

using PadRealtime.Numerics;
using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Textures.Synthesis;

/// <summary>Fires <see cref="Impulses"/> as a Poisson process, and lets each die away.</summary>
internal sealed class ImpulsePlayer(Impulses impulses, ChannelDice dice)
{
    /// <summary>The standard deviation of an impulse's log amplitude about its kind's.</summary>
    private const float Spread = 0.15f;

    private readonly Floats[] _levels = [.. Enumerable.Repeat(All(Link.Lowest), TextureBands.Groups)];
    private readonly Floats[] _fallsPerSecond = new Floats[TextureBands.Groups];
    private long _hops;

    /// <summary>How fast a log amplitude falls. With no release, it is gone within any hop.</summary>
    public static float FallPerSecond(float releaseMilliseconds) => 1000 / MathF.Max(releaseMilliseconds, 0.01f);

    /// <summary>Roughly, what the impulses add to a band's mean square at some depth.</summary>
    public static double Power(Impulses impulses, int band, double depth)
    {
        double Milliseconds(Impulse kind) => 0.5 + (kind.ReleaseMilliseconds / 2 / Math.Max(depth, 0.25));
        double Energy(Impulse kind) => Math.Max(0, Math.Exp(2 * depth * kind.Peaks[band]) - 1) * Milliseconds(kind);
        return impulses.Kinds.Length == 0 ? 0 : impulses.Kinds.Average(Energy) * impulses.PerSecond / 1000;
    }

    /// <summary>Each band's log amplitude in the next hop.</summary>
    public ReadOnlySpan<Floats> Next(float seconds, float width)
    {
        for (int group = 0; group < _levels.Length; group++)
        {
            _levels[group] = Max(MulAdd(_fallsPerSecond[group], All(-seconds), _levels[group]), All(Link.Lowest));
        }

        Dice now = dice[_hops++].Either(width);
        if (impulses.Kinds.Length > 0 && now.Uniform < impulses.PerSecond * seconds)
        {
            Impulse kind = impulses.Kinds[(int)(now[0].Uniform * impulses.Kinds.Length)];
            Floats spread = All(Spread * (float)now[1].Gaussian), fall = All(FallPerSecond(kind.ReleaseMilliseconds));
            for (int group = 0; group < _levels.Length; group++)
            {
                Floats peaks = Vectors(kind.Peaks)[group] + spread;
                _fallsPerSecond[group] =
                    Select(Vector.GreaterThan(peaks, _levels[group]), fall, _fallsPerSecond[group]);
                _levels[group] = Max(peaks, _levels[group]);
            }
        }

        return _levels;
    }
}

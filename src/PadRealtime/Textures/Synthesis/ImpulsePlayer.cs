using PadRealtime.Numerics;
using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Textures.Synthesis;

/// <summary>
/// Fires <see cref="Impulses"/> as a Poisson process, and lets each die away. They stand on the recent level of the
/// envelopes, so that the spray of a breaking wave is not heard in the lull after it.
/// </summary>
internal sealed class ImpulsePlayer(Impulses impulses, ChannelRandom random)
{
    /// <summary>The standard deviation of an impulse's log amplitude about its kind's.</summary>
    private const float Spread = 0.15f;

    /// <summary>The weight of a hop in the recent level.</summary>
    private const float RecentRate = 0.06f;

    private readonly Floats[] _levels = new Floats[TextureBands.Groups];
    private readonly Floats[] _fallsPerSecond = new Floats[TextureBands.Groups];
    private readonly Floats[] _recentPower = new Floats[TextureBands.Groups];
    private long _hops;

    /// <summary>How fast a log amplitude falls. With no release, it is gone within any hop.</summary>
    public static float FallPerSecond(float releaseMilliseconds) => 1000 / MathF.Max(releaseMilliseconds, 0.01f);

    /// <summary>Roughly, the share that the impulses add to a band's mean square at some depth.</summary>
    public static double Power(Impulses impulses, int band, double depth)
    {
        double energy = 0;
        foreach (Impulse kind in impulses.Kinds)
        {
            double milliseconds = 0.5 + (kind.ReleaseMilliseconds / 2 / Math.Max(depth, 0.25));
            energy += (Math.Exp(2 * depth * kind.Peaks[band]) - 1) * milliseconds;
        }

        return energy / Math.Max(1, impulses.Kinds.Length) * impulses.PerSecond / 1000;
    }

    public void Reset()
    {
        Array.Fill(_levels, All(Link.Lowest));
        Clear(_fallsPerSecond, _recentPower);
        _hops = 0;
    }

    /// <summary>Each band's log amplitude in the next hop, given the log envelopes under the impulses.</summary>
    public ReadOnlySpan<Floats> Next(ReadOnlySpan<Floats> envelopes, float seconds, float width)
    {
        for (int group = 0; group < _levels.Length; group++)
        {
            _levels[group] = Max(MulAdd(_fallsPerSecond[group], All(-seconds), _levels[group]), All(Link.Lowest));
            _recentPower[group] =
                MulAdd(Exp(envelopes[group] * 2) - _recentPower[group], All(RecentRate), _recentPower[group]);
        }

        CounterRandom now = random[_hops++].Either(width);
        if (impulses.Kinds.Length > 0 && now.Uniform < impulses.PerSecond * seconds)
        {
            Impulse kind = impulses.Kinds[(int)(now[0].Uniform * impulses.Kinds.Length)];
            Floats spread = All(Spread * (float)now[1].Gaussian), fall = All(FallPerSecond(kind.ReleaseMilliseconds));
            for (int group = 0; group < _levels.Length; group++)
            {
                Floats lift = Vectors(kind.Peaks)[group];
                Floats peaks = MulAdd(Log(_recentPower[group]), All(0.5f), lift + spread);
                peaks = Select(Vector.GreaterThan(lift, Floats.Zero), peaks, All(Link.Lowest));
                _fallsPerSecond[group] =
                    Select(Vector.GreaterThan(peaks, _levels[group]), fall, _fallsPerSecond[group]);
                _levels[group] = Max(peaks, _levels[group]);
            }
        }

        return _levels;
    }
}

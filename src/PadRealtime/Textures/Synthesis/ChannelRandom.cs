using PadRealtime.Numerics;
using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Textures.Synthesis;

/// <summary>
/// One channel's randomness: partly shared with the other channels, and partly its own. Any mix has the same
/// distribution, so the stereo width changes nothing else about a texture.
/// </summary>
internal readonly struct ChannelRandom(CounterRandom shared, CounterRandom own)
{
    public CounterRandom Shared => shared;

    public ChannelRandom this[long index] => new(shared[index], own[index]);

    /// <summary>
    /// The channel's own random with probability <paramref name="width"/>, and otherwise the shared ones.
    /// </summary>
    public CounterRandom Either(float width) => shared[-2].Uniform < width ? own : shared;

    public static ChannelRandom For(long seed, int channel) =>
        new(new CounterRandom((ulong)seed)[-2], new CounterRandom((ulong)seed)[channel]);

    /// <summary>
    /// Like <see cref="CounterRandom.Draw"/>, with <paramref name="width"/> as the share of its own variance.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Draw(int group, Floats width, out Floats first, out Floats second)
    {
        shared.Draw(group, out first, out second);
        if (width != Floats.Zero)
        {
            own.Draw(group, out Floats ownFirst, out Floats ownSecond);
            Floats apart = Vector.SquareRoot(width), together = Vector.SquareRoot(Floats.One - width);
            first = MulAdd(first, together, ownFirst * apart);
            second = MulAdd(second, together, ownSecond * apart);
        }
    }
}

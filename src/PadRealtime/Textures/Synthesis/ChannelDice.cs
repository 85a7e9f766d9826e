using PadRealtime.Numerics;
using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Textures.Synthesis;

/// <summary>
/// One channel's randomness: partly shared with the other channels, and partly its own. Any mix has the same
/// distribution, so the stereo width changes nothing else about a texture.
/// </summary>
internal readonly struct ChannelDice(Dice shared, Dice own)
{
    public Dice Shared => shared;

    public ChannelDice this[long index] => new(shared[index], own[index]);

    /// <summary>
    /// The channel's own dice with probability <paramref name="width"/>, and otherwise the shared ones.
    /// </summary>
    public Dice Either(float width) => shared[-2].Uniform < width ? own : shared;

    public static ChannelDice For(long seed, int channel) =>
        new(new Dice((ulong)seed)[-2], new Dice((ulong)seed)[channel]);

    /// <summary>
    /// Like <see cref="Dice.Throw"/>, with <paramref name="width"/> as the share of the variance that is its own.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Throw(int group, Floats width, out Floats first, out Floats second)
    {
        shared.Throw(group, out first, out second);
        if (width != Floats.Zero)
        {
            own.Throw(group, out Floats ownFirst, out Floats ownSecond);
            Floats apart = Vector.SquareRoot(width), together = Vector.SquareRoot(Floats.One - width);
            first = MulAdd(first, together, ownFirst * apart);
            second = MulAdd(second, together, ownSecond * apart);
        }
    }
}

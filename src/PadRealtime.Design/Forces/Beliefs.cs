using PadRealtime.Numerics;

namespace PadRealtime.Design.Forces;

/// <summary>Beliefs about each u and each band's amplitude, and each force's mean, at every step.</summary>
internal sealed record Beliefs(Belief[][] Latents, Belief[][] Amplitudes, double[][] Forces)
{
    /// <summary>A guide's share of the way to the posterior. Going all the way can oscillate.</summary>
    private const double Stride = 0.7;

    /// <summary>The softplus is far from any one line over more than this.</summary>
    private const double LongestMove = 2;

    /// <summary>A first guide: near these values of u, and at the data.</summary>
    public static Beliefs Near(double[][] latents, Observations data) => new(
        [.. latents.Select(row => row.Select(u => new Belief(u, 1)).ToArray())],
        [.. data.Values.Select(row => row.Select(x => new Belief(x, 0.01 * x * x)).ToArray())],
        [.. latents.Select(row => row.Select(EnvelopeLink.Softplus.Apply).ToArray())]);

    public Beliefs Copy() => new(Copy(Latents), Copy(Amplitudes), Copy(Forces));

    public Beliefs Towards(Beliefs posterior) =>
        this with { Latents = Move(Latents, posterior.Latents), Amplitudes = Move(Amplitudes, posterior.Amplitudes) };

    private static T[][] Copy<T>(T[][] rows) => [.. rows.Select(row => row.ToArray())];

    private static Belief[][] Move(Belief[][] from, Belief[][] to) =>
        [.. from.Zip(to, (a, b) => a.Zip(b, Move).ToArray())];

    private static Belief Move(Belief from, Belief to)
    {
        double limit = LongestMove + (Math.Abs(from.Mean) / 2);
        return new(
            from.Mean + Math.Clamp(Stride * (to.Mean - from.Mean), -limit, limit),
            double.Lerp(from.Variance, Math.Max(to.Variance, 0), Stride));
    }
}

using static PadRealtime.Design.Forces.ForceJson;
using static PadRealtime.Design.Forces.ForceModel;

namespace PadRealtime.Design.Forces;

/// <summary>
/// Everything that is learnt, in units of one step. Any free coordinates give a model that is stable, and that
/// <see cref="ForceJson"/> accepts.
/// </summary>
internal sealed class ForceUnknowns(float stepRate, ForceTerms terms)
{
    /// <summary>Where a band's values lie. The feedback is followed by the sensitivities, by force and lag.</summary>
    public const int Damping = 0, Linearity = 1, Feedback = 2;

    /// <summary>A prior's values are the four numbers of its recursion, at each of steps 0, 1 and 2.</summary>
    public const int RecursionSize = 4, Recursions = 3;

    private const double LeastNoise = 1e-6;

    public int[] FeedbackDelays { get; } = terms.FeedbackDelays;

    public int[] Lags { get; } = terms.Lags;

    public List<Unknowns> Bands { get; } = [];

    /// <summary>Each band's noise, which bands may share.</summary>
    public List<Unknowns> Noises { get; } = [];

    public List<Unknowns> Priors { get; } = [];

    /// <summary>A noise variance, whose free coordinate is about its logarithm.</summary>
    public static Unknowns Noise(double variance) =>
        new([Math.Log(variance)], free => [LeastNoise + Math.Exp(Math.Min(free[0], 5))]);

    /// <summary>Adds a band that has little feedback and lag. None would leave no slope to follow.</summary>
    public void AddBand(double damping, double[] sensitivities)
    {
        double unit = sensitivities.Sum() + 1e-6, least = 1.01 * LeastDamping / stepRate;
        double[] start =
        [
            Math.Log(damping / (1 - damping)),
            1,
            .. FeedbackDelays.Select(_ => 0.2),
            .. sensitivities.SelectMany(s => Lags.Select(lag => Math.Sqrt((lag == 0 ? s / unit : 0) + 0.003))),
        ];
        Bands.Add(new(start, free =>
        {
            double d = least + ((1 - least) / (1 + Math.Exp(-free[Damping])));
            double linearity = terms.Linearity ?? (0.75 + (0.25 * Math.Sin(free[Linearity])));
            double[] shares = [.. free.Skip(Feedback).Take(FeedbackDelays.Length).Select(root => root * root)];
            double feedback = MostFeedback(d, linearity) / (1 + shares.Sum());
            return
            [
                d,
                linearity,
                .. shares.Select(share => share * feedback),
                .. free.Skip(Feedback + shares.Length).Select(root => Math.Min(unit * root * root, 100)),
            ];
        }));
    }

    public void AddPrior(ForcePrior start) => Priors.Add(new(
        [start.Mean, Math.Log(start.Deviation), Math.Log(start.LengthScale * stepRate)],
        free => [.. Enumerable.Range(0, Recursions).SelectMany(step =>
        {
            (double mean, double deviation, double length) = Process(free);
            var recursion = Recursion.Of(mean, deviation, length, step);
            return new[] { recursion.Offset, recursion.Previous, recursion.Older, recursion.Variance };
        })]));

    public ForcePrior[] ToPriors() => [.. Priors.Select(prior => Process(prior.Free))
        .Select(prior => new ForcePrior((float)prior.Mean, (float)prior.Deviation, (float)(prior.Length / stepRate)))];

    public ForceModel ToModel(float[] levels) => new(stepRate, FeedbackDelays, Lags, [.. Bands.Select((band, m) =>
    {
        float[] rates = [.. band.Values.Select(value => (float)(value * stepRate))];
        int sensitivities = Feedback + FeedbackDelays.Length;
        return new ForceBand(
            levels[m],
            rates[Damping],
            (float)band.Values[Linearity],
            rates[Feedback..sensitivities],
            [.. rates[sensitivities..].Chunk(Lags.Length)]);
    })]);

    private static (double Mean, double Deviation, double Length) Process(double[] free) => (
        Math.Clamp(free[0], -100, 100),
        Math.Exp(Math.Clamp(free[1], -5, 5)),
        Math.Exp(Math.Clamp(free[2], -1, 7)));
}

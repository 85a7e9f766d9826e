using System.Globalization;
using PadRealtime.Storage;
using static System.FormattableString;
using static PadRealtime.Design.Forces.ForceModel;

namespace PadRealtime.Design.Forces;

/// <summary>
/// The stored form of a <see cref="ForceModel"/>, as an object inside a versioned document. Any values within these
/// limits play safely.
/// </summary>
internal static class ForceJson
{
    public const float SlowestRate = 10, FastestRate = 8000, LeastDamping = 1f / 128, LargestCoefficient = 1e6f;
    public const float LargestLevel = 1000;

    public static ForceModel Read(JsonField model)
    {
        int[] delays = Delays(model["feedback_delays"], 0), lags = Delays(model["lags"], 1);
        int forces = model["forces"].Whole(1, MostForces);
        return new(
            model["step_rate"].Number(SlowestRate, FastestRate),
            delays,
            lags,
            model["bands"].Items(1, MostBands, band => new ForceBand(
                band["level"].Number(0, LargestLevel),
                band["damping"].Number(LeastDamping, LargestCoefficient),
                band["linearity"].Number(LeastLinearity, 1),
                band["feedback"].Numbers(delays.Length, 0, LargestCoefficient),
                band["sensitivity"].Items(forces, forces, row => row.Numbers(lags.Length, 0, LargestCoefficient)))));
    }

    /// <summary>A band to a line, indented to be a field of the document's root.</summary>
    public static string Write(ForceModel model) => Invariant($$"""
        {
            "step_rate": {{model.StepRate}},
            "forces": {{model.ForceCount}},
            "feedback_delays": {{List(model.FeedbackDelays)}},
            "lags": {{List(model.Lags)}},
            "bands": [
              {{string.Join(",\n      ", model.Bands.Select(Write))}}
            ]
          }
        """);

    private static string Write(ForceBand band) =>
        Invariant($"{{\"level\": {band.Level}, \"damping\": {band.Damping}, \"linearity\": {band.Linearity}, ")
        + $"\"feedback\": {List(band.Feedback)}, "
        + $"\"sensitivity\": [{string.Join(',', band.Sensitivity.Select(List))}]}}";

    private static string List<T>(T[] values)
        where T : IFormattable =>
        $"[{string.Join(',', values.Select(value => value.ToString(null, CultureInfo.InvariantCulture)))}]";

    private static int[] Delays(JsonField field, int fewest) =>
        field.Items(fewest, LongestDelay + 1, delay => delay.Whole(0, LongestDelay));
}

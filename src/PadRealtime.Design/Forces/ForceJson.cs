using PadRealtime.Storage;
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

    public static void Write(JsonWriter json, ForceModel model) => json
        .Number("step_rate", model.StepRate)
        .Number("forces", model.ForceCount)
        .Numbers("feedback_delays", model.FeedbackDelays)
        .Numbers("lags", model.Lags)
        .Objects("bands", model.Bands, (json, band) => json
            .Number("level", band.Level).Number("damping", band.Damping).Number("linearity", band.Linearity)
            .Numbers("feedback", band.Feedback).Rows("sensitivity", band.Sensitivity));

    private static int[] Delays(JsonField field, int fewest) =>
        field.Items(fewest, LongestDelay + 1, delay => delay.Whole(0, LongestDelay));
}

using PadRealtime.Design.Forces;
using PadRealtime.Storage;

namespace PadRealtime.Design.Modal;

/// <summary>The stored form of a <see cref="ModalModel"/>. Any values within these limits play safely.</summary>
internal static class ModalJson
{
    public const string Format = "padrealtime.modal";

    private const int Version = 1, MostSteps = 60 * ModalModel.StepRate;

    /// <exception cref="FormatException">The message names the field or the version at fault.</exception>
    public static ModalModel Read(string json) => JsonField.Read(json, Format, Version, root => new ModalModel(
        [.. root.Some("modes", ModalModel.MostModes, ReadMode).OrderBy(mode => mode.Hertz)],
        root["linearity"].Number(ForceModel.LeastLinearity, 1),
        root.Some("excitation", MostSteps, force => force.Number(0, 1))));

    public static string Write(ModalModel model) => JsonWriter.Write(Format, Version, json => json
        .Number("linearity", model.Linearity)
        .Objects("modes", model.Modes, (json, mode) => json
            .Number("hz", mode.Hertz).Number("level", mode.Level)
            .Number("damping", mode.Damping).Number("sensitivity", mode.Sensitivity))
        .Numbers("excitation", model.Excitation, "0.######"));

    private static Mode ReadMode(JsonField mode) => new(
        mode["hz"].Number(1, 96_000),
        mode["level"].Number(0, ForceJson.LargestLevel),
        mode["damping"].Number(0.1, Mode.MostDamping),
        mode["sensitivity"].Number(0, ForceJson.LargestCoefficient));
}

using System.Globalization;
using PadRealtime.Design.Forces;
using PadRealtime.Storage;
using static System.FormattableString;

namespace PadRealtime.Design.Modal;

/// <summary>The stored form of a <see cref="ModalModel"/>. Any values within these limits play safely.</summary>
internal static class ModalJson
{
    public const string Format = "padrealtime.modal";

    private const int Version = 1, MostSteps = 60 * ModalModel.StepRate, StepsInLine = 10;

    /// <exception cref="FormatException">The message names the field or the version at fault.</exception>
    public static ModalModel Read(string json) => JsonField.Read(json, Format, Version, root => new ModalModel(
        [.. root.Some("modes", ModalModel.MostModes, ReadMode).OrderBy(mode => mode.Hertz)],
        root["linearity"].Number(ForceModel.LeastLinearity, 1),
        root.Some("excitation", MostSteps, force => force.Number(0, 1))));

    public static string Write(ModalModel model) => Invariant($$"""
        {
          "format": "{{Format}}",
          "version": {{Version}},
          "linearity": {{model.Linearity}},
          "modes": [
            {{string.Join(",\n    ", model.Modes.Select(Write))}}
          ],
          "excitation": [
            {{string.Join(",\n    ", model.Excitation.Chunk(StepsInLine).Select(Write))}}
          ]
        }

        """);

    private static Mode ReadMode(JsonField mode) => new(
        mode["hz"].Number(1, 96_000),
        mode["level"].Number(0, ForceJson.LargestLevel),
        mode["damping"].Number(0.1, Mode.MostDamping),
        mode["sensitivity"].Number(0, ForceJson.LargestCoefficient));

    private static string Write(Mode mode) => Invariant($"{{\"hz\": {mode.Hertz}, \"level\": {mode.Level}, ")
        + Invariant($"\"damping\": {mode.Damping}, \"sensitivity\": {mode.Sensitivity}}}");

    private static string Write(float[] forces) =>
        string.Join(',', forces.Select(force => force.ToString("0.######", CultureInfo.InvariantCulture)));
}

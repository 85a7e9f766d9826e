using System.Text.Json.Nodes;
using PadRealtime.Design.Friction;
using PadRealtime.Storage;

namespace PadRealtime.Design.Matching;

/// <summary>The stored form of a search's result.</summary>
internal static class MatchJson
{
    public const string Format = "padrealtime.match";

    private const int Version = 1;

    /// <exception cref="FormatException">The message names the field or the version at fault.</exception>
    public static FrictionSettings Read(string json) =>
        JsonField.Read(json, Format, Version, root => FrictionSettings.Read(root["parameters"]));

    /// <summary>Holds every knob, and not only the varied ones, so that it does not depend on the defaults.</summary>
    public static JsonObject Describe(FrictionPlayer player, Knob[] varied, bool isSteady, List<Trial> trials) => new()
    {
        ["format"] = Format,
        ["version"] = Version,
        ["parameters"] = new JsonObject(Enum.GetValues<Knob>().Select(
            knob => KeyValuePair.Create(player[knob].Id, (JsonNode?)player[knob].Value))),
        ["varied"] = new JsonArray([.. varied.Select(knob => (JsonNode)player[knob].Id)]),
        ["gesture"] = isSteady ? "steady" : "envelope",
        ["evaluations"] = trials.Count,
        ["distance"] = trials.Min(trial => trial.Value),
    };
}

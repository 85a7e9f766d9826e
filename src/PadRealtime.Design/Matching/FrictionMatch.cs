using PadRealtime.Design.Friction;
using PadRealtime.Engine;
using PadRealtime.Storage;

namespace PadRealtime.Design.Matching;

/// <summary>What a <see cref="FrictionSearch"/> found.</summary>
public sealed class FrictionMatch : IModel
{
    private const string Format = "padrealtime.match";
    private const int Version = 1;

    private readonly string _json;

    /// <summary>It holds every knob, not only the varied ones, so it does not depend on the defaults.</summary>
    internal FrictionMatch(FrictionPlayer player, Knob[] varied, bool isSteady, List<Trial> trials)
    {
        (IsSteady, StartDistance, Distance) = (isSteady, trials[0].Value, trials.Min(trial => trial.Value));
        _json = JsonWriter.Write(Format, Version, json => json
            .Object("parameters", json => player.Physical.ToList().ForEach(knob => json.Number(knob.Id, knob.Value)))
            .Raw("varied", $"[{string.Join(", ", varied.Select(knob => $"\"{player[knob].Id}\""))}]")
            .Text("gesture", isSteady ? "steady" : "envelope")
            .Number("evaluations", trials.Count)
            .Number("distance", Distance));
    }

    /// <summary>False if the sliding velocity followed the sound's envelope.</summary>
    public bool IsSteady { get; }

    /// <summary>The spike distance of the first sound that was tried.</summary>
    public double StartDistance { get; }

    /// <summary>That of the nearest.</summary>
    public double Distance { get; }

    /// <summary>Reads the settings in what <see cref="ToJson"/> wrote.</summary>
    /// <exception cref="FormatException">The message names the field or the version at fault.</exception>
    public static FrictionSettings ParseSettings(string json) =>
        JsonField.Read(json, Format, Version, root => FrictionSettings.Read(root["parameters"]));

    /// <inheritdoc/>
    public string ToJson() => _json;
}

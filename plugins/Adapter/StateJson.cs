using PadRealtime.Storage;
using PadRealtime.Textures;

namespace PadRealtime.Plugins.Adapter;

/// <summary>Everything that an instance keeps.</summary>
/// <param name="Values">One for each control.</param>
/// <param name="Textures">For each slot, the user's model if one is chosen.</param>
/// <param name="Learnt">The processor's own document: a noise profile or a frozen texture.</param>
internal sealed record State(double[] Values, OwnTexture?[] Textures, string? Learnt);

/// <summary>
/// The stored form of a <see cref="State"/>. Controls go by id and choices by word, so both lists can grow.
/// </summary>
internal static class StateJson
{
    private const string Format = "padrealtime.plugin";
    private const int Version = 1;

    public static string Write(string id, Control[] controls, State state) => JsonWriter.Write(Format, Version, json =>
    {
        json.Text("plugin", id).Object("parameters", json =>
        {
            foreach ((int index, Control control) in controls.Index())
            {
                _ = state.Textures.ElementAtOrDefault(index) is { } own
                    ? json.Object(control.Id, json => json
                        .Text("name", own.Name).Number("number", own.Number).Raw("model", own.Model.ToJson()))
                    : control.Declaration.IsChoice ? json.Text(control.Id, control.Format(state.Values[index]))
                    : json.Number(control.Id, state.Values[index]);
            }
        });
        _ = state.Learnt is null ? json : json.Raw("learnt", state.Learnt);
    });

    /// <summary>A control that the state does not name takes its default.</summary>
    /// <exception cref="FormatException">The message names the field or the version at fault.</exception>
    public static State Read(Plugin plugin, Control[] controls, string json) =>
        JsonField.Read(json, Format, Version, root => Read(plugin, controls, root));

    private static State Read(Plugin plugin, Control[] controls, JsonField root)
    {
        if (root["plugin"].Text() is var kind && kind != plugin.Kind)
        {
            throw new FormatException($"the stored state belongs to {kind}, not {plugin.Kind}");
        }

        double[] values = [.. controls.Select(control => control.Declaration.Default)];
        var textures = new OwnTexture?[controls.Count(control => control.Slot is not null)];
        foreach ((int index, Control control) in controls.Index())
        {
            if (root["parameters"].Optional(control.Id) is not { } field)
            {
                continue;
            }

            bool isTexture = index < textures.Length;
            if (isTexture && field.Raw().StartsWith('{'))
            {
                int number = field["number"].Whole(0);
                textures[index] =
                    new OwnTexture(field["name"].Text(), number, TextureModel.Parse(field["model"].Raw()));
            }
            else if (!control.Declaration.IsChoice)
            {
                values[index] = field.Double(control.Minimum, control.Maximum);
            }
            else if (control.Declaration.TryParse(field.Text(), out double value))
            {
                values[index] = value;
            }
            else if (!isTexture)
            {
                // A texture's bare name is of a file that could not be used, so the default was playing.
                throw new FormatException($"parameters.{control.Id} must be {control.Declaration.Range}");
            }
        }

        return new State(values, textures, root.Optional("learnt")?.Raw());
    }
}

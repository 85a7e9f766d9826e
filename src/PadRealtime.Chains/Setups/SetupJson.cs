using PadRealtime.Engine;
using PadRealtime.Storage;

namespace PadRealtime.Chains.Setups;

/// <summary>
/// The stored form of a <see cref="Setup"/>. It holds its models whole, so it depends on no other file; and every
/// setting, so it sounds the same if a default changes.
/// </summary>
public static class SetupJson
{
    public const string Format = "padrealtime.setup";
    public const int MostCharacters = 32_000_000;

    private const int Version = 1;

    /// <exception cref="FormatException">The message names the field or the version at fault.</exception>
    public static Setup Read(string json) => JsonField.Read(json, Format, Version, ReadRoot, MostCharacters);

    /// <exception cref="FormatException">It would be too large to read back.</exception>
    public static string Write(Setup setup)
    {
        string json = JsonWriter.Write(Format, Version, json => json
            .Object("input", json => json.Text("kind", setup.Input.Word).Text("name", setup.Input.Name))
            .Objects("stages", setup.Stages, WriteStage));
        return json.Length <= MostCharacters
            ? json
            : throw new FormatException($"the set-up is over the limit of {MostCharacters:N0} characters");
    }

    private static Setup ReadRoot(JsonField root)
    {
        RefuseOtherFields(root, "format", "version", "input", "stages");
        return new Setup(
            root.Optional("input") is { } input
                ? InputChoice.Parse(input["kind"].Text(), input.Optional("name")?.Text() ?? "")
                : new InputChoice(InputKind.Silence),
            [.. root["stages"].Items(0, ChainText.MaxStages, stage => stage).Select(ReadStage)])
        { Remarks = [.. Remarks(root)] };
    }

    private static IEnumerable<string> Remarks(JsonField root) =>
    [
        .. root.Remarks(),
        .. root.Optional("input")?.Remarks("kind", "name") ?? [],
        .. root["stages"].Items(0, ChainText.MaxStages, stage => stage).SelectMany(stage => (string[])
        [
            .. stage.Remarks(),
            .. stage.Optional("parameters")?.Remarks() ?? [],
            .. stage.Optional("models")?.Remarks() ?? [],
            .. (stage.Optional("models")?.Members() ?? []).SelectMany(model => model.Value.Remarks("name", "content")),
        ]),
    ];

    /// <summary>Most fields are optional, so a misspelt one would quietly play the defaults.</summary>
    private static void RefuseOtherFields(JsonField field, params string[] names)
    {
        if (field.Members().Select(member => member.Name).Except(names).FirstOrDefault() is { } other)
        {
            throw new FormatException($"there is no field '{other}'; the fields are {string.Join(", ", names)}");
        }
    }

    private static StageSetup ReadStage(JsonField stage, int index)
    {
        try
        {
            RefuseOtherFields(stage, "processor", "parameters", "models");
            Processor processor = Catalogue.Create(stage["processor"].Text());
            foreach ((string id, JsonField value) in stage.Optional("parameters")?.Members() ?? [])
            {
                string text = value.Raw() switch
                {
                    ['"', ..] => value.Text(),
                    "true" => "on",
                    "false" => "off",
                    string number => number,
                };
                if (ChainText.Configure(processor, [$"{id}={text}"], processor.Id).Any(each => each.IsButton))
                {
                    throw new FormatException($"{id} is a button, which a set-up does not hold");
                }
            }

            return (stage.Optional("models")?.Members() ?? []).Aggregate(
                StageSetup.Of(processor), (setup, model) => ReadModel(setup, model.Name, model.Value));
        }
        catch (FormatException error)
        {
            throw new FormatException($"stage {index + 1}: {error.Message}", error);
        }
    }

    private static StageSetup ReadModel(StageSetup stage, string id, JsonField model)
    {
        ModelSlot slot = stage.Slot(id);
        string text = slot.Kind.Format is null ? model["content"].Text() : model["content"].Raw();
        try
        {
            return stage.With(id, model.Optional("name")?.Text() ?? slot.Noun, text);
        }
        catch (FormatException error)
        {
            throw new FormatException($"its {slot.Noun}: {error.Message}", error);
        }
    }

    private static void WriteStage(JsonWriter json, StageSetup stage) => json
        .Text("processor", stage.Processor)
        .Object("parameters", json =>
        {
            foreach (Parameter parameter in stage.Configured().Parameters.Where(each => !each.IsButton))
            {
                // Choices go by word, so that their lists can grow.
                _ = parameter.Keywords.Any(keyword => keyword.Value == parameter.Value)
                    ? json.Text(parameter.Id, parameter.Text)
                    : json.Number(parameter.Id, parameter.Value);
            }
        })
        .Object("models", json =>
        {
            foreach (ModelSlot slot in stage.Slots.Where(slot => stage.Models.ContainsKey(slot.Id)))
            {
                (string name, string text, _) = stage.Models[slot.Id];
                json.Object(slot.Id, json => _ = slot.Kind.Format is null
                    ? json.Text("name", name).Text("content", text)
                    : json.Text("name", name).Raw("content", JsonField.Tree(text).ToJsonString()));
            }
        });
}

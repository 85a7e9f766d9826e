using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using PadRealtime.Engine;
using PadRealtime.IO.Chains;
using PadRealtime.Storage;

namespace PadRealtime.IO.Setups;

/// <summary>
/// The stored form of a <see cref="Setup"/>. It holds its models whole, so it depends on no other file; and every
/// setting, so it sounds the same if a default changes.
/// </summary>
internal static class SetupJson
{
    public const string Format = "padrealtime.setup";
    public const int MostCharacters = 32_000_000;

    private const int Version = 1;

    private static readonly JsonSerializerOptions Compact =
        new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    /// <exception cref="FormatException">The message names the field or the version at fault.</exception>
    public static Setup Read(string json) => JsonField.Read(json, Format, Version, ReadRoot, MostCharacters);

    /// <exception cref="FormatException">It would be too large to read back.</exception>
    public static string Write(Setup setup)
    {
        string json = $$"""
            {
              "format": "{{Format}}",
              "version": {{Version}},
              "input": {"kind": "{{setup.Input.Word}}", "name": {{Quote(setup.Input.Name)}}},
              "stages": [{{string.Join(',', setup.Stages.Select(WriteStage))}}
              ]
            }

            """;
        return json.Length <= MostCharacters
            ? json
            : throw new FormatException($"the set-up is over the limit of {MostCharacters:N0} characters");
    }

    /// <summary>A document that people may have written, without its comments or trailing commas.</summary>
    public static JsonNode Strict(string json) => JsonNode.Parse(
        json.TrimStart('\uFEFF'),
        documentOptions: new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip })!;

    private static Setup ReadRoot(JsonField root)
    {
        RefuseOtherFields(root, "format", "version", "input", "stages");
        return new Setup(
            root.Optional("input") is { } input
                ? InputChoice.Parse(input["kind"].Text(), input.Optional("name")?.Text() ?? "")
                : new InputChoice(InputKind.Silence),
            [.. root["stages"].Items(0, ChainText.MaxStages, stage => stage).Select(ReadStage)]);
    }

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
                if (!ChainText.Configure(processor, [$"{id}={text}"], processor.Id).All(StageSetup.IsSetting))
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
        Slot slot = Slots.Find(stage.Processor, id);
        string text = slot.Format is null ? model["content"].Text() : model["content"].Raw();
        try
        {
            return stage.With(slot, slot.Read(model.Optional("name")?.Text() ?? slot.Noun, text));
        }
        catch (FormatException error)
        {
            throw new FormatException($"its {slot.Noun}: {error.Message}", error);
        }
    }

    private static string WriteStage(StageSetup stage)
    {
        IEnumerable<string> settings = Catalogue.Create(stage.Processor).Parameters.Where(StageSetup.IsSetting)
            .Select(parameter => $"\"{parameter.Id}\": {WriteValue(parameter, stage.Values[parameter.Id])}");
        IEnumerable<string> models = Slots.Of(stage.Processor).Where(stage.Materials.ContainsKey)
            .Select(slot => WriteModel(slot, stage.Materials[slot]));
        return $$"""

                {
                  "processor": "{{stage.Processor}}",
                  "parameters": { {{string.Join(", ", settings)}} },
                  "models": { {{string.Join(',', models)}} }
                }
            """;
    }

    /// <summary>Choices go by word, so that their lists can grow.</summary>
    private static string WriteValue(Parameter parameter, double value) =>
        parameter.Keywords.Any(keyword => keyword.Value == value)
            ? Quote(parameter.Format(value))
            : parameter.Format(value);

    private static string WriteModel(Slot slot, Material material)
    {
        string content = slot.Format is null ? Quote(material.Text) : Strict(material.Text).ToJsonString(Compact);
        return $"\n        \"{slot.Id}\": {{\"name\": {Quote(material.Name)}, \"content\": {content}}}";
    }

    private static string Quote(string text) => JsonValue.Create(text).ToJsonString(Compact);
}

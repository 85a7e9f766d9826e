using System.CommandLine;
using PadRealtime.Engine;
using PadRealtime.IO.Setups;
using PadRealtime.Storage;

namespace PadRealtime.Host.Options;

/// <summary><c>--model</c>: files for a chain's stages. Each goes to every stage that its format fits.</summary>
internal sealed class ModelOption : Option<string[]>
{
    public ModelOption()
        : base("--model")
    {
        (HelpName, Arity) = ("MODEL", ArgumentArity.OneOrMore);
        Description = "A model for the stages that play its kind; repeat it for other kinds, or for one to morph to.";
        CustomParser = result => [.. result.Tokens.Select(token => token.Value)];
    }

    /// <summary>Each stage's slots for these files. Textures and noise profiles have options of their own.</summary>
    private static IEnumerable<Slot[]> Kinds => Slots.All
        .Where(slot => slot is { Id: "model" or "morph", Format: not Slots.TextureFormat })
        .GroupBy(slot => slot.Stage, (_, slots) => slots.ToArray());

    /// <summary>Gives the stages their models, and refuses a stage without one or a model without a stage.</summary>
    public void Furnish(Chain chain, ParseResult line)
    {
        (string Stage, object Model)[] files =
            [.. (line.GetValue(this) ?? []).Select(path => ModelFile.Load(path, "model", Parse))];
        foreach (Slot[] slots in Kinds)
        {
            string kind = slots[0].Stage;
            Processor[] stages = [.. chain.Stages.Where(stage => stage.Id == kind)];
            object[] models = [.. files.Where(file => file.Stage == kind).Select(file => file.Model)];
            UsageException.ThrowIf(
                stages.Length > 0 && models.Length == 0 && slots[0].IsRequired,
                $"the {kind} stage needs --model, with a file from `pad {kind} learn`");
            UsageException.ThrowIf(
                stages.Length == 0 && models.Length > 0,
                $"--model: the chain has no {kind} stage to play the {kind} model");
            UsageException.ThrowIf(
                models.Length > slots.Length,
                $"--model: {models.Length} {kind} models are given, and the stage takes at most {slots.Length}");
            Array.ForEach(stages, stage => Give(stage, slots, models));
        }
    }

    private static void Give(Processor stage, Slot[] slots, object[] models)
    {
        foreach ((Slot slot, object model) in slots.Zip(models))
        {
            slot.Give(stage, model);
        }

        foreach (Slot empty in slots[models.Length..])
        {
            UsageException.ThrowIf(
                stage.Parameters.Any(parameter => parameter.Id == empty.Enables && parameter.IsOn),
                $"a {stage.Id} stage's {empty.Enables} needs a second --model");
        }
    }

    private static (string Stage, object Model) Parse(string json)
    {
        string format = JsonField.FormatOf(json);
        return Kinds.FirstOrDefault(slots => slots[0].Format == format) is [Slot found, ..]
            ? (found.Stage, found.Parse(json))
            : throw new FormatException(format switch
            {
                Slots.TextureFormat => "it is a texture, which goes with --texture",
                SetupJson.Format => "it is a set-up, which goes with --setup",
                _ => $"format must be {string.Join(" or ", Kinds.Select(slots => $"\"{slots[0].Format}\""))}",
            });
    }
}

using System.CommandLine;
using PadRealtime.Design.Events;
using PadRealtime.Design.Landscapes;
using PadRealtime.Design.Modal;
using PadRealtime.Design.Voices;
using PadRealtime.Engine;
using PadRealtime.Storage;

namespace PadRealtime.Host.Options;

/// <summary><c>--model</c>: files for a chain's stages. Each goes to every stage that its format fits.</summary>
internal sealed class ModelOption : Option<string[]>
{
    /// <summary>A line for each processor that plays a model, made by <see cref="Kind.Of"/>.</summary>
    private static readonly Kind[] Kinds =
    [
        Kind.Of<EventPlayer, EventModel>(EventJson.Format, EventJson.Read, (stage, models) => stage.Model = models[0]),
        Kind.Of<ModalPlayer, ModalModel>(ModalJson.Format, ModalJson.Read, GiveModes, most: 2),
        Kind.Of<VoicePlayer, VoiceModel>(VoiceJson.Format, VoiceJson.Read, (stage, models) => stage.Model = models[0]),
        Kind.Of<LandscapePlayer, Landscape>(
            LandscapeJson.Format, LandscapeJson.Read, (stage, models) => stage.Terrain = models[0].Survey())
            with { HasDefault = true },
    ];

    public ModelOption()
        : base("--model")
    {
        (HelpName, Arity) = ("MODEL", ArgumentArity.OneOrMore);
        Description = "A model for the stages that play its kind; repeat it for other kinds, or for one to morph to.";
        CustomParser = result => [.. result.Tokens.Select(token => token.Value)];
    }

    /// <summary>Gives the stages their models, and refuses a stage without one or a model without a stage.</summary>
    public void Furnish(Chain chain, ParseResult line)
    {
        (Kind Kind, object Model)[] files =
            [.. (line.GetValue(this) ?? []).Select(path => ModelFile.Load(path, "model", Parse))];
        foreach (Kind kind in Kinds)
        {
            Processor[] stages = [.. chain.Stages.Where(stage => stage.Id == kind.Stage)];
            object[] models = [.. files.Where(file => file.Kind == kind).Select(file => file.Model)];
            UsageException.ThrowIf(
                stages.Length > 0 && models.Length == 0 && !kind.HasDefault,
                $"the {kind.Stage} stage needs --model, with a file from `pad {kind.Stage} learn`");
            UsageException.ThrowIf(
                stages.Length == 0 && models.Length > 0,
                $"--model: the chain has no {kind.Stage} stage to play the {kind.Stage} model");
            UsageException.ThrowIf(
                models.Length > kind.Most,
                $"--model: {models.Length} {kind.Stage} models are given, and the stage takes at most {kind.Most}");
            Array.ForEach(models.Length > 0 ? stages : [], stage => kind.Give(stage, models));
        }
    }

    private static void GiveModes(ModalPlayer stage, ModalModel[] models)
    {
        (stage.Model, stage.MorphTarget) = (models[0], models.ElementAtOrDefault(1));
        UsageException.ThrowIf(
            stage.Morph.Value > 0 && stage.MorphTarget is null, "a modal stage's amount needs a second --model");
    }

    private static (Kind Kind, object Model) Parse(string json)
    {
        string format = JsonField.FormatOf(json);
        return Array.Find(Kinds, kind => kind.Format == format) is { } found
            ? (found, found.Parse(json))
            : throw new FormatException(format == "padrealtime.texture"
                ? "it is a texture, which goes with --texture"
                : $"format must be {string.Join(" or ", Kinds.Select(kind => $"\"{kind.Format}\""))}");
    }

    private sealed record Kind(
        string Format, string Stage, int Most, Func<string, object> Parse, Action<Processor, object[]> Give)
    {
        /// <summary>Whether a stage has something to play without a model.</summary>
        public bool HasDefault { get; init; }

        /// <param name="format">The <c>format</c> field of its files.</param>
        /// <param name="parse">Reads a file's text.</param>
        /// <param name="give">Hands a stage its models, in the order given: at least one.</param>
        /// <param name="most">How many models a stage takes.</param>
        public static Kind Of<TStage, TModel>(
            string format, Func<string, TModel> parse, Action<TStage, TModel[]> give, int most = 1)
            where TStage : Processor, new()
            where TModel : class =>
            new(format, new TStage().Id, most, parse, (stage, all) => give((TStage)stage, [.. all.Cast<TModel>()]));
    }
}

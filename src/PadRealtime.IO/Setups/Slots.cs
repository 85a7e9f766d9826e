using PadRealtime.Denoising;
using PadRealtime.Design.Events;
using PadRealtime.Design.Landscapes;
using PadRealtime.Design.Modal;
using PadRealtime.Design.Voices;
using PadRealtime.Engine;
using PadRealtime.Textures;

namespace PadRealtime.IO.Setups;

/// <summary>Every <see cref="Slot"/>. A stage's are filled in this order, and its first is its main one.</summary>
internal static class Slots
{
    public const string TextureFormat = "padrealtime.texture";

    public static Slot Profile { get; } = Learnt<Denoiser>("profile", "noise profile", "padrealtime.noise");

    public static Slot Modes { get; } =
        Modal("model", "modal model", (stage, model) => stage.Model = model) with { IsRequired = true };

    public static Slot MorphModes { get; } =
        Modal("morph", "model to morph to", (stage, model) => stage.MorphTarget = model) with { Enables = "amount" };

    public static Slot Excitation { get; } = Slot.Of<ModalPlayer, float[]>(
        "excitation", "excitation", format: null, ExcitationCsv.Read, (stage, curve) => stage.Curve = curve);

    public static Slot Landscape { get; } = Slot.Of<LandscapePlayer, Landscape>(
        "model",
        "landscape",
        LandscapeJson.Format,
        json => LandscapeJson.Read(json).Placed(),
        (stage, landscape) => stage.Terrain = landscape.Survey());

    /// <summary>A kept sound, which may differ from what the landmarks give its place.</summary>
    public static Slot Recalled { get; } = Slot.Of<LandscapePlayer, Landscape>(
        "recalled",
        "recalled point",
        LandscapeJson.Format,
        LandscapeJson.Read,
        (stage, alone) => stage.Recall(alone.Landmarks[0].Settings, alone.Landmarks[0].At));

    public static IReadOnlyList<Slot> All { get; } =
    [
        Profile,
        Texture<TextureGenerator>("model", "texture", (stage, model) => stage.Model = model)
            with { Overrides = "preset" },
        Texture<TextureGenerator>("morph", "texture to morph to", (stage, model) => stage.MorphTarget = model)
            with { Enables = "amount" },
        Texture<Resynthesiser>("model", "texture", (stage, model) => stage.Texture = model)
            with { Overrides = "texture" },
        Learnt<Resynthesiser>("freeze", "frozen sound", "padrealtime.freeze"),
        Slot.Of<EventPlayer, EventModel>(
            "model", "event model", EventJson.Format, EventJson.Read, (stage, model) => stage.Model = model)
            with { IsRequired = true },
        Modes,
        MorphModes,
        Excitation,
        Slot.Of<VoicePlayer, VoiceModel>(
            "model", "voice model", VoiceJson.Format, VoiceJson.Read, (stage, model) => stage.Model = model)
            with { IsRequired = true },
        Landscape,
        Recalled,
    ];

    public static IEnumerable<Slot> Of(string stage) => All.Where(slot => slot.Stage == stage);

    /// <exception cref="FormatException">The stage has no such slot.</exception>
    public static Slot Find(string stage, string id) => Of(stage).FirstOrDefault(slot => slot.Id == id)
        ?? throw new FormatException($"{stage} has no model '{id}'; it has "
            + string.Join(", ", Of(stage).Select(slot => slot.Id).DefaultIfEmpty("none")));

    private static Slot Modal(string id, string noun, Action<ModalPlayer, ModalModel> give) =>
        Slot.Of(id, noun, ModalJson.Format, ModalJson.Read, give);

    private static Slot Texture<TStage>(string id, string noun, Action<TStage, TextureModel> give)
        where TStage : Processor, new() => Slot.Of(id, noun, TextureFormat, TextureModel.Parse, give);

    private static Slot Learnt<TStage>(string id, string noun, string format)
        where TStage : Processor, ILearner, new()
    {
        var slot = Slot.Of<TStage, string>(id, noun, format, Checked, (stage, json) => stage.Restore(json));
        return slot with { IsLearnt = true };

        static string Checked(string json)
        {
            new TStage().Restore(json);
            return json;
        }
    }
}

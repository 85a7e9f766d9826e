using PadRealtime.Engine;
using PadRealtime.Textures;

namespace PadRealtime.Plugins.Adapter;

/// <summary>
/// A place where a processor takes a texture. Hosts show it as a list of presets and the user's models.
/// </summary>
internal sealed record TextureSlot(string Id, string Name, Action<Processor, TextureModel?> Assign)
{
    public const string None = "none";

    /// <summary>The entry for a model that came with the state, and is not in the user's folder.</summary>
    public const string Saved = "saved";

    public static TextureSlot Of<T>(string id, string name, Action<T, TextureModel?> assign)
        where T : Processor => new(id, name, (processor, model) => assign((T)processor, model));

    public static bool IsReserved(string name) =>
        TextureModel.PresetNames.Concat([None, Saved]).Contains(name, StringComparer.OrdinalIgnoreCase);

    /// <summary>The list starts as the processor's own, where it has one, so the presets keep their numbers.</summary>
    public Parameter Declare(Processor processor, TextureShelf shelf)
    {
        IEnumerable<string> builtIn = processor.Parameters.FirstOrDefault(parameter => parameter.Id == Id) is { } own
            ? own.Keywords.Select(keyword => keyword.Word)
            : TextureModel.PresetNames.Prepend(None);
        return Parameter.Choice(Id, Name, "A preset, or one of your own models.", [.. builtIn, Saved, .. shelf.Names]);
    }
}

using PadRealtime.Engine;
using PadRealtime.Plugins.Interop;
using PadRealtime.Textures;

namespace PadRealtime.Plugins.Adapter;

/// <summary>A user's model, with the name and the number that it had in the list.</summary>
internal sealed record OwnTexture(string Name, int Number, TextureModel Model);

/// <summary>Turns one instance's place in a list of textures into a model.</summary>
internal sealed class TextureChoice(Control control, TextureFolder folder)
{
    /// <summary>The second is for a model that came with the state, and is not in the user's folder.</summary>
    private const string None = "none", Saved = "saved";

    private OwnTexture? _restored, _read;

    public static bool IsReserved(string name) =>
        TextureModel.PresetNames.Concat([None, Saved]).Contains(name, StringComparer.OrdinalIgnoreCase);

    /// <summary>A slot as a list. It extends the processor's own, so the presets keep their numbers.</summary>
    public static Control Declare(ModelSlot slot, TextureFolder folder)
    {
        IEnumerable<string> builtIn =
            slot.Overrides?.Keywords.Select(keyword => keyword.Word) ?? TextureModel.PresetNames.Prepend(None);
        string id = slot.Overrides?.Id ?? slot.Id, name = slot.Overrides?.Name ?? $"{slot.Enables?.Name} to";
        string[] words = [.. builtIn, Saved, .. folder.Names];
        return new(Parameter.Choice(id, name, "A preset, or one of your own models.", words)) { Slot = slot.Id };
    }

    /// <summary>The user's model at that place; null for a built-in entry, or a file that cannot be used.</summary>
    public OwnTexture? OwnAt(double value)
    {
        string word = control.Format(value);
        if (_restored is not null && (value == _restored.Number || word == Saved))
        {
            return _restored with { Number = (int)value };
        }

        if (IsReserved(word))
        {
            return null;
        }

        // What was read is kept, so the state holds what is playing even if the file has since gone.
        if (_read?.Name != word)
        {
            _read = folder.Load(word, out string problem) is { } model ? new OwnTexture(word, (int)value, model) : null;
            if (_read is null)
            {
                Guard.Report(problem);
            }
        }

        return _read;
    }

    /// <summary>Null leaves the processor with its default.</summary>
    public TextureModel? ModelAt(double value) => OwnAt(value)?.Model
        ?? TextureModel.PresetNames.Where(control.Format(value).Equals).Select(TextureModel.Preset).FirstOrDefault();

    /// <summary>Takes a model from stored state, and returns its place in today's list.</summary>
    /// <param name="stored">The model.</param>
    /// <param name="keepNumber">Whether the host will set the old number again, as it does for a port.</param>
    public double Restore(OwnTexture stored, bool keepNumber)
    {
        bool isInFolder = folder.Names.Contains(stored.Name)
            && folder.Load(stored.Name, out _)?.ToJson() == stored.Model.ToJson();
        double place = keepNumber
            ? control.Fit(stored.Number)
            : control.Parse(isInFolder ? stored.Name : Saved)!.Value;
        _restored = stored with { Number = (int)place };
        return place;
    }

    public void Forget() => _restored = null;
}

using PadRealtime.Plugins.Interop;
using PadRealtime.Textures;

namespace PadRealtime.Plugins.Adapter;

/// <summary>A user's model, with the name and the number that it had in the list.</summary>
internal sealed record OwnTexture(string Name, int Number, TextureModel Model);

/// <summary>Turns one instance's place in a list of textures into a model.</summary>
internal sealed class TextureChoice(Control control, TextureShelf shelf)
{
    private OwnTexture? _restored, _read;

    /// <summary>The user's model at that place; null for a built-in entry, or a file that cannot be used.</summary>
    public OwnTexture? OwnAt(double value)
    {
        string word = control.Format(value);
        if (_restored is not null && (value == _restored.Number || word == TextureSlot.Saved))
        {
            return _restored with { Number = (int)value };
        }

        if (TextureSlot.IsReserved(word))
        {
            return null;
        }

        // What was read is kept, so the state holds what is playing even if the file has since gone.
        if (_read?.Name != word)
        {
            _read = shelf.Load(word, out string problem) is { } model ? new OwnTexture(word, (int)value, model) : null;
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
        bool isOnShelf = shelf.Names.Contains(stored.Name)
            && shelf.Load(stored.Name, out _)?.ToJson() == stored.Model.ToJson();
        double place = keepNumber
            ? control.Fit(stored.Number)
            : control.Parse(isOnShelf ? stored.Name : TextureSlot.Saved)!.Value;
        _restored = stored with { Number = (int)place };
        return place;
    }

    public void Forget() => _restored = null;
}

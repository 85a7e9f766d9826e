using PadRealtime.Engine;

namespace PadRealtime.Chains.Setups;

/// <summary>What fills a <see cref="ModelSlot"/>: its name, its stored text, and what that was read as.</summary>
public sealed record LoadedModel(string Name, string Text, object Model)
{
    /// <exception cref="FormatException">The message names the field or the version at fault.</exception>
    public static LoadedModel Read(ModelKind kind, string name, string text) => new(name, text, kind.Parse(text));
}

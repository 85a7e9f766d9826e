using System.CommandLine;
using PadRealtime.Host.Textures;
using PadRealtime.Textures;

namespace PadRealtime.Host.Options;

/// <summary>An option that names a texture.</summary>
internal sealed class TextureOption(string name, string purpose)
    : InputFileOption(name, "MODEL", $"{purpose} {TextureFile.Choices}")
{
    public TextureModel? Read(ParseResult line) => line.GetValue(this) is { } name ? TextureFile.Load(name) : null;
}

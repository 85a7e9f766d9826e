using System.CommandLine;
using PadRealtime.Host.Options;
using PadRealtime.Textures;

namespace PadRealtime.Host.Commands.Textures;

/// <summary>An option that names a texture.</summary>
internal sealed class TextureOption(string name, string purpose)
    : InputFileOption(name, "MODEL", $"{purpose} {TextureFile.Choices}")
{
    public TextureModel? Read(ParseResult line) => line.GetValue(this) is { } name ? TextureFile.Load(name) : null;
}

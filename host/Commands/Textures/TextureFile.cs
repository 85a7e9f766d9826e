using PadRealtime.Host.Options;
using PadRealtime.IO;
using PadRealtime.Textures;

namespace PadRealtime.Host.Commands.Textures;

/// <summary>Finds a texture by what the user calls it.</summary>
internal static class TextureFile
{
    public static string Choices => $"A model file, or a preset: {Presets}.";

    private static string Presets => string.Join(", ", TextureModel.PresetNames);

    /// <summary>A preset's name always means the preset; <c>./rain</c> is a file.</summary>
    public static TextureModel Load(string name)
    {
        if (TextureModel.PresetNames.Contains(name.ToLowerInvariant()))
        {
            return TextureModel.Preset(name.ToLowerInvariant());
        }

        return Path.Exists(name)
            ? ModelFile.Load(name, "texture model", TextureModel.Parse)
            : throw new PadException($"{name}: no such file or preset; the presets are {Presets}");
    }
}

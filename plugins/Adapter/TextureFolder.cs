using PadRealtime.Storage;
using PadRealtime.Textures;

namespace PadRealtime.Plugins.Adapter;

/// <summary>The user's own texture models: the JSON files that were in a folder when it was looked at.</summary>
public sealed class TextureFolder
{
    public const int MostModels = 500;

    private readonly SortedDictionary<string, string> _paths = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>A folder that is missing or cannot be read has no models.</summary>
    public TextureFolder(string folder)
    {
        var options = new EnumerationOptions { MatchCasing = MatchCasing.CaseInsensitive };
        IEnumerable<string> paths = Directory.Exists(folder) ? Directory.GetFiles(folder, "*.json", options) : [];
        foreach (string path in paths.Order(StringComparer.Ordinal).Take(MostModels))
        {
            string name = Path.GetFileNameWithoutExtension(path);
            _paths.TryAdd(TextureChoice.IsReserved(name) ? Path.GetFileName(path) : name, path);
        }
    }

    /// <summary>The documented folder.</summary>
    public static string UserFolder => Environment.GetEnvironmentVariable("PAD_TEXTURES") is { Length: > 0 } chosen
        ? chosen
        : Path.Combine(
            Environment.GetFolderPath(
                Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify),
            "padrealtime",
            "textures");

    /// <summary>In alphabetical order.</summary>
    public IReadOnlyCollection<string> Names => _paths.Keys;

    public string PathOf(string name) => _paths[name];

    /// <summary>The model of that name, or null and the reason why not.</summary>
    public TextureModel? Load(string name, out string problem)
    {
        problem = "";
        try
        {
            // A pipe or a device has no length, and reading one might never end.
            var file = new FileInfo(_paths[name]);
            long length = (file.ResolveLinkTarget(returnFinalTarget: true) as FileInfo ?? file).Length;
            byte[] bytes = length is > 0 and <= 2 * JsonField.MostCharacters
                ? File.ReadAllBytes(file.FullName)
                : throw new FormatException(length == 0 ? "it is empty" : "it is too large");
            return TextureModel.Parse(StoredText.Decode(bytes, bytes.Length));
        }
        catch (Exception error) when (error is FormatException or IOException or UnauthorizedAccessException)
        {
            problem = $"{_paths[name]}: not a usable texture model: {error.Message}";
            return null;
        }
    }
}

using PadRealtime.Design.Landscapes;
using PadRealtime.Host.Options;
using PadRealtime.IO;
using PadRealtime.IO.Files;

namespace PadRealtime.Host.Landscapes;

/// <summary>A landscape with the text that it came from.</summary>
internal sealed record LandscapeFile(string Name, string Text, Landscape Landscape)
{
    public static string Choices => $"A landscape file, or the example: {LandscapeJson.ExampleName}.";

    public bool IsExample => Name == LandscapeJson.ExampleName;

    /// <summary>The example's name always means the example; <c>./workshop</c> is a file.</summary>
    public static LandscapeFile Load(string name) =>
        name == LandscapeJson.ExampleName ? Parse(name, LandscapeJson.Example)
        : Path.Exists(name) ? ModelFile.Load(name, "landscape", text => Parse(name, text))
        : throw new PadException($"{name}: no such file; the example landscape is {LandscapeJson.ExampleName}");

    public static Spot Find(Landscape landscape, string name) =>
        landscape.Spots.FirstOrDefault(spot => spot.Name == name) ?? throw new UsageException(
            $"--preset: there is no '{name}', only {string.Join(", ", landscape.Spots.Select(spot => spot.Name))}");

    public LandscapeFile With(Spot spot, bool isLandmark)
    {
        try
        {
            return Parse(Name, LandscapeJson.Add(Text, spot, isLandmark));
        }
        catch (FormatException error)
        {
            throw new PadException($"{Name}: cannot save '{spot.Name}': {error.Message}", error);
        }
    }

    public void WriteTo(OutputFile file)
    {
        file.CommitText(Text);
    }

    private static LandscapeFile Parse(string name, string text) => new(name, text, LandscapeJson.Read(text));
}

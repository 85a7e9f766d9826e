using PadRealtime.Design.Landscapes;
using PadRealtime.Host.Options;
using PadRealtime.Host.Terminal;
using PadRealtime.IO;

namespace PadRealtime.Host.Commands.Friction;

/// <summary>Finds a landscape, and its sounds, by what the user calls them.</summary>
internal static class LandscapeFile
{
    public static string Choices => $"A landscape file, or the example: {Landscape.ExampleName}.";

    /// <summary>The example's name always means the example; <c>./workshop</c> is a file.</summary>
    public static Landscape Load(string name, Screen? screen = null)
    {
        Landscape landscape = name == Landscape.ExampleName ? Landscape.Example
            : Path.Exists(name) ? ModelFile.Load(name, "landscape", Landscape.Parse)
            : throw new PadException($"{name}: no such file; the example landscape is {Landscape.ExampleName}");
        screen?.WarnAbout(name, landscape.Remarks);
        return landscape;
    }

    public static NamedSound Find(Landscape landscape, string name) =>
        landscape.Sounds.FirstOrDefault(sound => sound.Name == name) ?? throw new UsageException(
            $"--preset: there is no '{name}', only {string.Join(", ", landscape.Sounds.Select(sound => sound.Name))}");
}

namespace PadRealtime.Tests.Shared;

/// <summary>
/// Samples of the stored formats, from the release that brought each version in. They stand for the files that people
/// have saved, so they are never edited or regenerated.
/// </summary>
internal static class Kept
{
    public static string PathOf(string name) => Path.Combine(AppContext.BaseDirectory, name);

    public static string Text(string name) => File.ReadAllText(PathOf(name));
}

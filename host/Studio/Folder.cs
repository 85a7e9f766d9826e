using PadRealtime.IO.Files;

namespace PadRealtime.Host.Studio;

/// <summary>Where the studio keeps what it makes. It chooses every name itself, and replaces no file.</summary>
internal sealed record Folder(string FullPath)
{
    /// <summary>The path, with ~ for the home folder.</summary>
    public string Name => Environment.GetFolderPath(Environment.SpecialFolder.UserProfile) is { Length: > 1 } home
        && $"{FullPath}/".StartsWith($"{home}/", StringComparison.Ordinal)
            ? $"~{FullPath[home.Length..]}"
            : FullPath;

    public static Folder Create(string path)
    {
        try
        {
            return new Folder(Directory.CreateDirectory(path).FullName);
        }
        catch (Exception error) when (error.IsFileError())
        {
            throw File.Exists(path)
                ? FileErrors.Refusal(path, "it is a file, not a folder", error)
                : FileErrors.CannotWrite(path, error);
        }
    }

    /// <summary>Such as <c>take-2026-03-14-092653.wav</c>, in local time.</summary>
    public string NewPath(string kind, string extension)
    {
        string stem = Path.Join(FullPath, $"{kind}-{DateTime.Now:yyyy-MM-dd-HHmmss}");
        return Enumerable.Range(1, int.MaxValue)
            .Select(number => number == 1 ? $"{stem}.{extension}" : $"{stem}-{number}.{extension}")
            .First(candidate => !Path.Exists(candidate));
    }
}

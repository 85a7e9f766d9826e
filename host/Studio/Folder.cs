using PadRealtime.IO;
using PadRealtime.IO.Files;

namespace PadRealtime.Host.Studio;

/// <summary>Where the studio keeps what it makes. It chooses every name itself, and replaces no file.</summary>
internal sealed record Folder(string FullPath)
{
    /// <summary>The path, with ~ for the home folder.</summary>
    public string Name => Home.Length > 1 && $"{FullPath}/".StartsWith($"{Home}/", StringComparison.Ordinal)
        ? $"~{FullPath[Home.Length..]}"
        : FullPath;

    private static string Home => Environment.GetFolderPath(Environment.SpecialFolder.UserProfile);

    /// <summary>The current folder or, if that cannot be written to, the home folder.</summary>
    public static Folder Usual()
    {
        try
        {
            return Create(".");
        }
        catch (PadException) when (Home.Length > 0)
        {
            return Create(Home);
        }
    }

    /// <summary>Makes sure that it can be written to now, and not when there is something to lose.</summary>
    public static Folder Create(string path)
    {
        try
        {
            var folder = new Folder(Directory.CreateDirectory(path).FullName);
            string trial = Path.Join(folder.FullPath, Path.GetRandomFileName());
            File.Create(trial, bufferSize: 1, FileOptions.DeleteOnClose).Dispose();
            return folder;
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

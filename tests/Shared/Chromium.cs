namespace PadRealtime.Tests.Shared;

internal static class Chromium
{
    /// <summary>The Chromium that the variable <c>CHROMIUM</c> names, or the one on the PATH.</summary>
    public static string Find() => Environment.GetEnvironmentVariable("CHROMIUM")
        ?? Environment.GetEnvironmentVariable("PATH")!.Split(Path.PathSeparator)
            .Select(folder => Path.Join(folder, "chromium")).FirstOrDefault(File.Exists)
        ?? throw new InvalidOperationException("Install chromium, or name it in the variable CHROMIUM.");
}

using System.Diagnostics;
using System.Runtime.InteropServices;
using PadRealtime.IO;
using PadRealtime.IO.Files;

namespace PadRealtime.Host.Commands.Microphones;

/// <summary>Starts the <see cref="MicrophoneService"/>, now or at every login.</summary>
internal static partial class Launcher
{
    /// <summary>The settings to start with at login: an ordinary set-up.</summary>
    public static string SetupPath => Path.Combine(Configuration, "padrealtime", "microphone.json");

    public static bool StartsAtLogin => File.Exists(EntryPath);

    private static string EntryPath => Path.Combine(Configuration, "autostart", "pad-microphone.desktop");

    private static string Configuration =>
        Environment.GetFolderPath(
            Environment.SpecialFolder.ApplicationData, Environment.SpecialFolderOption.DoNotVerify);

    private static string[] Command => [.. Pad, "microphone", "serve"];

    private static string[] Pad =>
        Environment.GetEnvironmentVariable("PAD_LAUNCHER") is [_, ..] launcher ? [launcher]
        : Path.GetFileName(Environment.ProcessPath) == "dotnet"
            ? [Environment.ProcessPath!, Path.Combine(AppContext.BaseDirectory, "pad.dll")]
        : [Environment.ProcessPath!];

    /// <summary>Gives a request to the service, which is started if need be.</summary>
    public static string Send(string request)
    {
        if (ControlSocket.Ask(request) is { } answer)
        {
            return answer;
        }

        // With our streams open in it, a script that reads this command's output would wait for ever.
        using Process service = Process.Start(
            new ProcessStartInfo("/bin/sh", ["-c", "exec \"$@\" </dev/null >/dev/null 2>&1", "sh", .. Command])
            {
                WorkingDirectory = "/",
            })!;
        for (var clock = Stopwatch.StartNew(); clock.Elapsed.TotalSeconds < 20; Thread.Sleep(20))
        {
            bool hasExited = service.HasExited;
            if (ControlSocket.Ask(request) is { } first)
            {
                return first;
            }

            if (hasExited)
            {
                break;
            }
        }

        throw new PadException("the background process did not start; `pad microphone serve` shows why");
    }

    /// <summary>For the service: lets it outlive the terminal that started it.</summary>
    public static void LeaveTerminal() => _ = setsid();

    public static void AddToLogin(string setup)
    {
        // A desktop session does not read the shell's profile, which is where .NET's place is often given.
        string[] runtime =
            Environment.GetEnvironmentVariable("DOTNET_ROOT") is { } root ? ["env", $"DOTNET_ROOT={root}"] : [];
        Write(SetupPath, setup);
        Write(EntryPath, $"""
            [Desktop Entry]
            Type=Application
            Name={VirtualSource.Description}
            Exec={string.Join(' ', runtime.Concat(Command).Append("--stored").Select(Quote))}

            """);
    }

    /// <summary>Returns whether it was there.</summary>
    public static bool RemoveFromLogin()
    {
        bool wasThere = StartsAtLogin;
        foreach (string path in new[] { EntryPath, SetupPath }.Where(File.Exists))
        {
            OnDisk(path, () => File.Delete(path));
            string folder = Path.GetDirectoryName(path)!;
            if (!Directory.EnumerateFileSystemEntries(folder).Any())
            {
                OnDisk(folder, () => Directory.Delete(folder));
            }
        }

        return wasThere;
    }

    /// <summary>
    /// By the Desktop Entry Specification: an argument is quoted, and then the whole value is escaped.
    /// </summary>
    public static string Quote(string argument)
    {
        string quoted =
            string.Concat(argument.Select(c => c is '"' or '`' or '$' or '\\' ? $"\\{c}" : c == '%' ? "%%" : $"{c}"));
        quoted = quoted.Replace("\\", "\\\\", StringComparison.Ordinal).Replace("\n", "\\n", StringComparison.Ordinal);
        return $"\"{quoted}\"";
    }

    private static void Write(string path, string text)
    {
        OnDisk(path, () => Directory.CreateDirectory(Path.GetDirectoryName(path)!));
        using var file = OutputFile.Create(path);
        file.CommitText(text);
    }

    private static void OnDisk(string path, Action change)
    {
        try
        {
            change();
        }
        catch (Exception error) when (error.IsFileError())
        {
            throw FileErrors.CannotWrite(path, error);
        }
    }

    [LibraryImport("libc")]
    private static partial int setsid();
}

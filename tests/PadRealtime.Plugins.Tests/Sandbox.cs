using System.Diagnostics;
using System.Runtime.InteropServices;

namespace PadRealtime.Plugins.Tests;

/// <summary>A scratch folder that is the home of the programs run in it, so nothing of the user's is seen.</summary>
internal sealed class Sandbox : IDisposable
{
    private static readonly TimeSpan ShutdownTimeout = TimeSpan.FromMinutes(2);

    private readonly List<(Process Process, Timer Watchdog)> _children = [];

    public Sandbox() => Variables = new()
    {
        ["HOME"] = Folder,
        ["XDG_RUNTIME_DIR"] = Folder,
        ["PATH"] = Environment.GetEnvironmentVariable("PATH"),
        ["DOTNET_ROOT"] = Runtime.Root,
        ["BUILT"] = AppContext.BaseDirectory,
    };

    public string Folder { get; } = Directory.CreateTempSubdirectory("pad-plugins").FullName;

    /// <summary>The whole environment of the programs.</summary>
    public Dictionary<string, string?> Variables { get; }

    public string this[string name] => Path.Combine(Folder, name);

    /// <summary>Starts a shell script, in which <c>pad</c> is the built command. One that hangs is killed.</summary>
    public Process Start(string script)
    {
        const string Pad = """pad() { "$BUILT/pad" "$@"; }""";
        var start = new ProcessStartInfo("sh", ["-ec", $"{Pad}\n{script}"]) { WorkingDirectory = Folder };
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        start.Environment.Clear();
        foreach ((string name, string? value) in Variables)
        {
            start.Environment[name] = value;
        }

        Process process = Process.Start(start)!;
        _children.Add((process, new Timer(_ => process.Kill(true), null, ShutdownTimeout, Timeout.InfiniteTimeSpan)));
        return process;
    }

    /// <summary>Runs a script that must succeed, and returns all that it printed.</summary>
    public string Run(string script)
    {
        Process process = Start($"exec 2>&1 </dev/null\n{script}");
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        Assert.True(process.ExitCode == 0, $"{script}\nended with {process.ExitCode}:\n{output}");
        return output;
    }

    /// <summary>Runs a command again and again until it succeeds.</summary>
    public void WaitUntil(string command) =>
        Run($"for try in $(seq 400); do if {command}; then exit; fi; sleep 0.05; done; exit 1");

    public void WriteFloats(string name, float[] samples) =>
        File.WriteAllBytes(this[name], MemoryMarshal.AsBytes(samples.AsSpan()));

    public float[] ReadFloats(string name) => [.. MemoryMarshal.Cast<byte, float>(File.ReadAllBytes(this[name]))];

    public void Dispose()
    {
        foreach ((Process process, Timer watchdog) in _children.AsEnumerable().Reverse())
        {
            watchdog.Dispose();
            if (!process.HasExited)
            {
                process.Kill(entireProcessTree: true);
            }

            process.WaitForExit();
            process.Dispose();
        }

        Directory.Delete(Folder, recursive: true);
    }
}

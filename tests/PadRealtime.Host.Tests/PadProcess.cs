using System.Diagnostics;
using System.Net;
using System.Text;
using PadRealtime.Tests.Shared;

namespace PadRealtime.Host.Tests;

/// <summary>How a <c>pad</c> process ended.</summary>
internal sealed record Outcome(int ExitCode, byte[] Output, string Error)
{
    public string Text => Encoding.UTF8.GetString(Output);

    public Outcome Succeeded()
    {
        Assert.True(ExitCode == 0, $"pad exited with {ExitCode}: {Error}");
        return this;
    }
}

/// <summary>The built <c>pad</c> as a child process. One that hangs is killed, which fails its test.</summary>
internal sealed class PadProcess : IDisposable
{
    private readonly Process _process;
    private readonly Timer _watchdog;

    /// <param name="folder">The working directory.</param>
    /// <param name="commandLine">The arguments, with double quotes around any that hold spaces.</param>
    /// <param name="environment">Variables to add.</param>
    /// <param name="script">A shell script to start it from, in which <c>"$@"</c> is the command.</param>
    /// <param name="program">Another program to run, such as a sample.</param>
    public PadProcess(
        string folder,
        string commandLine,
        IEnumerable<KeyValuePair<string, string>>? environment,
        string? script,
        string program = "pad")
    {
        string host = Path.Combine(AppContext.BaseDirectory, program);
        var start = new ProcessStartInfo(host, commandLine)
        {
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["DOTNET_ROOT"] = Runtime.Root },
        };
        if (script is not null)
        {
            start.FileName = "sh";
            start.Arguments = $"-c \"{script.Replace("\"", "\\\"")}\" sh \"{host}\" {start.Arguments}";
        }

        foreach ((string name, string value) in environment ?? [])
        {
            start.Environment[name] = value;
        }

        _process = Process.Start(start)!;
        _watchdog = new Timer(_ => _process.Kill(), null, TimeSpan.FromMinutes(2), Timeout.InfiniteTimeSpan);
    }

    public Stream Input => _process.StandardInput.BaseStream;

    public StreamReader Output => _process.StandardOutput;

    public StreamReader Error => _process.StandardError;

    /// <summary>Sends a Unix signal, such as <c>INT</c> for Ctrl-C.</summary>
    public void Signal(string name)
    {
        using var kill = Process.Start("sh", ["-c", $"kill -{name} {_process.Id}"]);
        kill.WaitForExit();
    }

    /// <summary>Where it listens for OSC, which is the first thing that it says.</summary>
    public IPEndPoint ReadOscAddress() => IPEndPoint.Parse(Error.ReadLine()!.Split(' ')[^1]);

    /// <summary>Reads integer samples from standard output until they are sounding, or silent.</summary>
    public void ReadUntil(bool isSounding)
    {
        byte[] piece = new byte[1200];
        Assert.Contains(Enumerable.Range(0, 2000), _ =>
        {
            Output.BaseStream.ReadExactly(piece);
            return piece.AsSpan().ContainsAnyExcept((byte)0) == isSounding;
        });
    }

    /// <summary>Waits for the end, and collects what has not been read.</summary>
    public Outcome Finish(bool readsOutput = true)
    {
        string error = "";
        var errorReader = new Thread(() => error = Error.ReadToEnd());
        errorReader.Start();
        using var output = new MemoryStream();
        (readsOutput ? Output.BaseStream : Stream.Null).CopyTo(output);
        errorReader.Join();
        _process.WaitForExit();
        return new Outcome(_process.ExitCode, output.ToArray(), error);
    }

    public void Dispose()
    {
        _watchdog.Dispose();
        _process.Kill();
        _process.WaitForExit();
        _process.Dispose();
    }
}

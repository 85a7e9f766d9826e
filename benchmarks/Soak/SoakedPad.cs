using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using System.Text.Json;
using PadRealtime.Benchmarks.Reports;
using PadRealtime.Threading;

namespace PadRealtime.Benchmarks.Soak;

/// <summary>A <c>pad run</c> process with the soak's chain, and the figures that it leaves.</summary>
internal sealed class SoakedPad : IDisposable
{
    public const string Chain = "denoise | resynth | track bands=8 rate=10";

    private const string Listening = "Listening for OSC on ";

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("pad-soak-");
    private readonly TaskCompletionSource<IPEndPoint> _osc = new();
    private readonly ConcurrentQueue<string> _messages = [];
    private readonly Process _process;
    private readonly Task _readingMessages;

    public SoakedPad(string[] arguments, IEnumerable<KeyValuePair<string, string>> environment)
    {
        var start = new ProcessStartInfo(
            Timing.Pad, ["run", .. arguments, "--chain", Chain, "--csv", "rows.csv", "--stats", "stats.json"])
        {
            WorkingDirectory = _folder.FullName,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach ((string name, string value) in environment)
        {
            start.Environment[name] = value;
        }

        _process = Process.Start(start)!;
        _readingMessages = Background.Run(ReadMessages);
    }

    public Stream Input => _process.StandardInput.BaseStream;

    public Stream Output => _process.StandardOutput.BaseStream;

    /// <summary>Waits until the process says where it listens.</summary>
    public IPEndPoint OscAddress => _osc.Task.GetAwaiter().GetResult();

    public bool HasEnded => _process.HasExited;

    public double ResidentMegabytes()
    {
        _process.Refresh();
        return _process.WorkingSet64 / (1024.0 * 1024);
    }

    /// <summary>Waits for the end, then prints the statistics and any warnings.</summary>
    public void PrintStatistics()
    {
        _readingMessages.Wait();
        _process.WaitForExit();
        if (_process.ExitCode != 0)
        {
            throw Failure();
        }

        using var json = JsonDocument.Parse(File.ReadAllText(Path.Combine(_folder.FullName, "stats.json")));
        Table.Start("Its statistics", "Figure", "Value");
        foreach (JsonProperty figure in json.RootElement.EnumerateObject())
        {
            Table.Row($"`{figure.Name}`", $"{figure.Value}");
        }

        Table.Row("the tracker's rows", $"{File.ReadLines(Path.Combine(_folder.FullName, "rows.csv")).Count() - 1}");
        IEnumerable<string> warnings = _messages.Where(line => line.StartsWith("pad:", StringComparison.Ordinal));
        Console.WriteLine($"\n{string.Join('\n', warnings)}");
    }

    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit();
        _process.Dispose();
        _folder.Delete(recursive: true);
    }

    private InvalidOperationException Failure() => new($"pad failed: {string.Join('\n', _messages)}");

    private void ReadMessages()
    {
        while (_process.StandardError.ReadLine() is { } line)
        {
            _messages.Enqueue(line);
            if (line.StartsWith(Listening, StringComparison.Ordinal))
            {
                _osc.SetResult(IPEndPoint.Parse(line[Listening.Length..]));
            }
        }

        _osc.TrySetException(Failure());
    }
}

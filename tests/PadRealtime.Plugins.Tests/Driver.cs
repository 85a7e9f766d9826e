using System.Diagnostics;
using System.Globalization;

namespace PadRealtime.Plugins.Tests;

/// <summary>A control as a host is told of it.</summary>
internal sealed record Control(
    string Name, double Minimum, double Maximum, double Default, bool IsAutomatable, bool IsBypass, bool IsMeter);

/// <summary>A change of a control, by its name, at a frame of the next render.</summary>
internal sealed record Change(int Frame, string Name, double Value, bool IsReachedByLine = false);

/// <summary>The host in <c>Driver/</c>, as a child process. Calls act on the plugin that was opened last.</summary>
internal sealed class Driver : IDisposable
{
    private readonly Sandbox _sandbox = new();
    private readonly Process _process;
    private int _renders;

    /// <param name="launcher">A command to run the host under, or variables to give it.</param>
    /// <param name="folder">Where the plugins are, if not in the common <see cref="Installation"/>.</param>
    /// <param name="program">Another build of the host.</param>
    public Driver(string launcher = "", string? folder = null, string? program = null) => _process = _sandbox.Start(
        $"exec env {launcher} '{program ?? $"{Installation.Folder}/driver"}' "
        + $"'{folder ?? Installation.Folder}' 2>errors");

    public int Id => _process.Id;

    public int Latency => (int)Number(Ask("latency"));

    /// <summary>How often the plugin has told the host that its latency must change.</summary>
    public int Restarts => (int)Number(Ask("restarts"));

    /// <summary>How many events have told the host that a parameter changed.</summary>
    public int Edits => (int)Number(Ask("edits"));

    public string Errors => File.ReadAllText(_sandbox["errors"]);

    public Control[] Controls =>
    [
        .. Ask("controls").Split('\t', StringSplitOptions.RemoveEmptyEntries).Select(line => line.Split('|')).Select(
            x => new Control(x[0], Number(x[1]), Number(x[2]), Number(x[3]), x[4] == "1", x[5] == "1", x[6] == "1")),
    ];

    /// <summary>Each MIDI message so far, as its frame and its three bytes.</summary>
    public int[][] Midi =>
        [.. Ask("midi").Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(x => (int)Number(x)).Chunk(4)];

    public double this[string name]
    {
        get => Number(Ask("get", name));
        set => Ask("set", name, value);
    }

    /// <summary>Returns the numbers of audio inputs and outputs.</summary>
    public int[] Open(string format, string kind, int channels = 1) =>
        [.. Ask("open", format, kind, channels == 1 ? "mono" : "stereo").Split('\t').Select(x => (int)Number(x))];

    /// <summary>Sets every control that differs from its default in a processor.</summary>
    public void Match(Engine.Processor processor)
    {
        foreach (Engine.Parameter parameter in processor.Parameters.Where(p => p.Value != p.Default))
        {
            this[parameter.Name] = parameter.Value;
        }
    }

    public void Start(double rate = Rate, bool isOffline = false) =>
        Assert.Equal("1", Ask("start", rate, isOffline ? 1 : 0));

    public void Stop() => Ask("stop");

    /// <summary>Tells of a jump in time.</summary>
    public void Reset() => Ask("reset");

    public void Close() => Ask("close");

    /// <summary>Sets the sizes that blocks take in turn, and whether outputs share the inputs' buffers.</summary>
    public void UseBlocks(bool isInPlace, params int[] sizes) => Ask(["blocks", isInPlace ? 1 : 0, .. sizes]);

    /// <summary>Connects a sound to the side chain.</summary>
    public void Key(float[] sound)
    {
        _sandbox.WriteFloats("key", sound);
        Ask("key", "key");
    }

    public float[] Render(float[] input, params Change[] changes) => BeginRender(input, changes)();

    /// <summary>Renders on a thread of its own. What is returned waits for the output.</summary>
    public Func<float[]> BeginRender(float[] input, params Change[] changes)
    {
        foreach (Change change in changes)
        {
            Ask(change.IsReachedByLine ? "glide" : "automate", change.Name, change.Value, change.Frame);
        }

        (string source, string sink) = ($"in{++_renders}", $"out{_renders}");
        _sandbox.WriteFloats(source, input);
        Ask("render", source, sink);
        return () =>
        {
            Ask("wait");
            return _sandbox.ReadFloats(sink);
        };
    }

    /// <summary>Empty when the plugin has no text for the value.</summary>
    public string Text(string name, double value) => Ask("text", name, value);

    public double? Parse(string name, string text) => Ask("parse", name, text) is [_, ..] value ? Number(value) : null;

    /// <summary>The words of a control that is a list.</summary>
    public List<string> Choices(string name) =>
        [.. Enumerable.Range(0, (int)Controls.Single(c => c.Name == name).Maximum + 1).Select(i => Text(name, i))];

    public byte[] Save()
    {
        Assert.Equal("1", Ask("save", "state"));
        return File.ReadAllBytes(_sandbox["state"]);
    }

    /// <summary>Returns whether the state was taken. An LV2 host does not know, and says that it was.</summary>
    public bool Load(byte[] state)
    {
        File.WriteAllBytes(_sandbox["state"], state);
        return Ask("load", "state") == "1";
    }

    /// <summary>Closes the plugins, and fails unless the host then ends well.</summary>
    public void Dispose()
    {
        using (_sandbox)
        {
            if (!_process.HasExited)
            {
                _process.StandardInput.Close();
                _process.WaitForExit();
                Assert.True(_process.ExitCode == 0, $"The host ended with {_process.ExitCode}: {Errors}");
            }
        }
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private string Ask(params object[] words)
    {
        string line = string.Join('\t', words.Select(word => Convert.ToString(word, CultureInfo.InvariantCulture)));
        _process.StandardInput.WriteLine(line);
        if (_process.StandardOutput.ReadLine() is { } answer)
        {
            return answer;
        }

        _process.WaitForExit();
        throw new InvalidOperationException($"The host ended with {_process.ExitCode} at '{line}': {Errors}");
    }
}

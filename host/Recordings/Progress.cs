using System.Diagnostics;
using PadRealtime.Host.Streaming;
using PadRealtime.Host.Terminal;
using PadRealtime.IO;
using PadRealtime.IO.Files;

namespace PadRealtime.Host.Recordings;

/// <summary>Long work that does not stream: it shows its progress until disposed of, and Ctrl-C cancels it.</summary>
internal sealed class Progress : IProgress<double>, IView, IDisposable
{
    private const long MostGarbageBytes = 96 << 20;

    private readonly Interruption _interruption = new();
    private readonly long _started = Stopwatch.GetTimestamp();
    private readonly Screen _screen;
    private readonly Recording? _recording;
    private readonly string _stage, _name;
    private double _share;
    private long _liveBytes;

    /// <param name="stage">What is being done, such as "learning".</param>
    /// <param name="recording">What it is being done to.</param>
    /// <param name="screen">Shows it.</param>
    /// <param name="isShown">False when data goes to the terminal meanwhile, and a bar would draw over it.</param>
    public Progress(string stage, Recording recording, Screen screen, bool isShown = true)
        : this(stage, recording.Name, screen, isShown) => _recording = recording;

    /// <summary>For work on sound that is held elsewhere.</summary>
    public Progress(string stage, string name, Screen screen, bool isShown = true)
    {
        (_stage, _name, _screen) = (stage, name, screen);
        screen.Show(isShown ? this : null);
    }

    public CancellationToken Token => _interruption.Token;

    /// <summary>Such as "in.wav: 3.5 s at 16 kHz mono, 12x real time".</summary>
    public string Summary => $"{_name}: {Wording.Describe(_recording!)}, "
        + $"{_recording!.Seconds / Stopwatch.GetElapsedTime(_started).TotalSeconds:0.#}x real time";

    private double Share => Volatile.Read(ref _share);

    /// <summary>Runs a learner that hears the recording in mono. A refusal names the recording.</summary>
    public T Learn<T>(Func<T> learner)
    {
        try
        {
            return learner();
        }
        catch (InvalidDataException error)
        {
            string mixed = _recording?.Format.Channels > 1 ? ", mixed to mono" : "";
            throw new PadException($"{_name}{mixed}: {error.Message}", error);
        }
    }

    /// <summary>Runs an analysis. A refusal names the recording.</summary>
    public T Analyse<T>(Func<T> analysis)
    {
        try
        {
            return analysis();
        }
        catch (ArgumentException refusal)
        {
            throw new PadException($"{_name}: {refusal.Message}", refusal);
        }
    }

    /// <summary>Takes the share of the stage that is done, from 0 to 1.</summary>
    public void Report(double value)
    {
        Volatile.Write(ref _share, Math.Clamp(value, 0, 1));

        // Left alone, the collector lets several chunks' large arrays pile up.
        if (GC.GetTotalMemory(forceFullCollection: false) > _liveBytes + MostGarbageBytes)
        {
            GC.Collect();
            _liveBytes = GC.GetTotalMemory(forceFullCollection: false);
        }
    }

    public IEnumerable<Line> Draw(int width)
    {
        string name = Wording.Shorten(_name, width / 3), state = $"  {_stage} {100 * Share,3:0}%  ";
        yield return new Line().Add(name, TextStyle.Strong).Add(state)
            .AddBar(Share, width - name.Length - state.Length);
    }

    public string Describe() => $"{_name}: {_stage} {100 * Share:0}%";

    public void Dispose()
    {
        _screen.Show(null);
        _interruption.Dispose();
    }
}

using System.Diagnostics;

namespace PadRealtime.Host.Terminal;

/// <summary>
/// Everything that the user reads on standard error. One thread of its own does the writing, so a terminal that is
/// paused or slow holds up nobody. Any thread but the audio thread may call it.
/// </summary>
internal sealed class Screen : IDisposable
{
    private const int MostWaitingMessages = 200;
    private static readonly TimeSpan FrameInterval = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan LogInterval = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan ExitPatience = TimeSpan.FromSeconds(3);

    private readonly Action<string> _write;
    private readonly bool _isInteractive;
    private readonly Queue<string> _messages = [];
    private readonly Thread _thread;
    private IView? _view;
    private bool _isClosing;

    /// <param name="write">Takes whole lines in place of standard error.</param>
    public Screen(Action<string>? write = null)
    {
        _write = write ?? StandardError.Write;
        _isInteractive =
            write is null && !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";
        _thread = new Thread(Serve) { IsBackground = true, Name = "Screen" };
        _thread.Start();
    }

    /// <summary>Prints one line, above the view if there is one.</summary>
    public void Say(string message)
    {
        lock (_messages)
        {
            if (_messages.Count == MostWaitingMessages)
            {
                _messages.Dequeue();
            }

            _messages.Enqueue(Wording.Printable(message) + Environment.NewLine);
            Monitor.Pulse(_messages);
        }
    }

    public void Warn(string message) => Say($"pad: {message}");

    /// <summary>The first few remarks on a file.</summary>
    public void WarnAbout(string path, IEnumerable<string> remarks) =>
        remarks.Take(10).ToList().ForEach(remark => Warn($"{path}: {remark}"));

    /// <summary>Warns "3 rows lost", or says nothing for none.</summary>
    public void WarnOf(long count, string noun, string fate)
    {
        if (count > 0)
        {
            Warn($"{count} {noun}{(count == 1 ? "" : "s")} {fate}");
        }
    }

    /// <summary>Keeps a view up to date until it is replaced; null clears it.</summary>
    public void Show(IView? view)
    {
        lock (_messages)
        {
            _view = view;
        }
    }

    public void Dispose()
    {
        lock (_messages)
        {
            (_view, _isClosing) = (null, true);
            Monitor.Pulse(_messages);
        }

        _thread.Join(ExitPatience);
    }

    private void Serve()
    {
        Painter? painter = null;
        long lastLogged = Stopwatch.GetTimestamp();
        for (bool isLast = false; !isLast;)
        {
            string text = Wait(out IView? view, out isLast);
            if (_isInteractive && (view is not null || painter is not null))
            {
                text = (painter ??= new Painter()).Repaint(text, view);
            }
            else if (view is not null && Stopwatch.GetElapsedTime(lastLogged) >= LogInterval)
            {
                lastLogged = Stopwatch.GetTimestamp();
                text += Wording.Printable(view.Describe()) + Environment.NewLine;
            }

            if (text.Length > 0)
            {
                _write(text);
            }
        }
    }

    /// <summary>Waits for messages or for the next frame, and takes the messages.</summary>
    private string Wait(out IView? view, out bool isLast)
    {
        lock (_messages)
        {
            if (_messages.Count == 0 && !_isClosing)
            {
                Monitor.Wait(_messages, FrameInterval);
            }

            string text = string.Concat(_messages);
            _messages.Clear();
            (view, isLast) = (_view, _isClosing);
            return text;
        }
    }
}

using PadRealtime.Host.Terminal;
using PadRealtime.IO.Running;

namespace PadRealtime.Host.Streaming;

/// <summary>What a session shows: its progress and, when live, its meters and its health.</summary>
internal sealed class RunView(Session session, double? lengthSeconds, bool isLive) : IView
{
    public IEnumerable<Line> Draw(int width)
    {
        yield return Progress(width);
        if (!isLive)
        {
            yield break;
        }

        foreach (Line line in session.Reports.SelectMany(report => report.Draw(width)))
        {
            yield return line;
        }

        RunStatistics statistics = session.Runner.Statistics;
        bool isWell = statistics is { Xruns: 0, DroppedFrames: 0, Load: < 0.8 };
        yield return new Line().Add(Health(statistics), isWell ? TextStyle.Faint : TextStyle.Alarm);
    }

    public string Describe()
    {
        string progress = $"{session.Input.Name}: {Clock()}";
        IEnumerable<string> levels = session.Reports.Select(report => report.Describe()).OfType<string>();
        return isLive ? string.Join("  ", [progress, .. levels, Health(session.Runner.Statistics)]) : progress;
    }

    private static string Health(RunStatistics statistics) =>
        $"load {100 * statistics.Load:0.0}%  xruns {statistics.Xruns}  dropped {statistics.DroppedFrames}";

    private string Clock() => Wording.Clock(session.Seconds)
        + (lengthSeconds is { } length ? $" of {Wording.Clock(length)}" : "");

    private Line Progress(int width)
    {
        string name = Wording.Shorten(session.Input.Name, width / 3), clock = $"  {Clock()}  ";
        Line line = new Line().Add(name, TextStyle.Strong).Add(clock);
        int cells = width - name.Length - clock.Length;
        return lengthSeconds is > 0 and double length ? line.AddBar(session.Seconds / length, cells) : line;
    }
}

using System.Text;
using PadRealtime.Host.Streaming;
using PadRealtime.Host.Terminal;
using PadRealtime.IO.Files;
using PadRealtime.IO.Running;
using PadRealtime.Repair;

namespace PadRealtime.Host.Commands.Repairing;

/// <summary>Tells what a repairer changed: on the screen and, in full, in an optional table.</summary>
internal sealed class ChangeLog(Repairer repairer, Screen screen, bool showsEach, OutputFile? table)
    : ITap, IStageReport
{
    /// <summary>Badly clipped sound has thousands of changes a minute.</summary>
    private const int MostShown = 150;

    private readonly StringBuilder _rows = new("time,length,channel,kind\n");
    private readonly long[] _counts = new long[(int)Damage.Outside];
    private long _faded;

    /// <summary>Logs each repairer of a session. In a batch, only the number of changes is shown.</summary>
    public static void Attach(Session session, Screen screen, string? table = null)
    {
        foreach (Repairer stage in session.Stages.OfType<Repairer>())
        {
            var log = new ChangeLog(stage, screen, !session.IsOneOfMany, session.Outputs.Own(table));
            session.Runner.Taps.Add(log);
            session.Reports.Add(log);
        }
    }

    public void Drain()
    {
        double rate = repairer.Format.SampleRate;
        while (repairer.TryReadChange(out Change change))
        {
            (double time, double length) = (change.Start / rate, change.Frames / rate);
            bool isFaded = change.Frames > repairer.LongestGap;
            string kind = Noun(change.Kind);
            _rows.Append(null, $"{time:0.######},{length:0.######},{change.Channel + 1},{kind}\n");
            if (showsEach && _counts.Sum() < MostShown)
            {
                string what = isFaded ? $"{kind}, faded through" : kind;
                screen.Say($"{time,12:0.000000} s {1000 * length,8:0.00} ms  channel {change.Channel + 1}  {what}");
            }

            _counts[(int)change.Kind]++;
            _faded += isFaded ? 1 : 0;
        }

        if (_rows.Length > 0)
        {
            table?.Stream.Write(Encoding.ASCII.GetBytes(_rows.ToString()));
            _rows.Clear();
        }
    }

    public void Complete() => table?.Commit();

    void IStageReport.Summarise(Screen _, string lead)
    {
        List<string> counts = [];
        for (int kind = 0; kind < _counts.Length; kind++)
        {
            if (_counts[kind] > 0)
            {
                counts.Add($"{_counts[kind]} {Noun((Damage)kind)}{(_counts[kind] == 1 ? "" : "s")}");
            }
        }

        screen.Say(counts.Count == 0 ? $"{lead}nothing to repair" : $"{lead}repaired {string.Join(", ", counts)}");
        if (showsEach && _counts.Sum() > MostShown && table is null)
        {
            screen.Say($"  the first {MostShown} are shown; `pad repair --report FILE.csv` lists them all");
        }

        screen.WarnOf(_faded, "gap", $"longer than {Repairer.LongestGapMilliseconds} ms faded through, not filled");
    }

    private static string Noun(Damage kind) => kind switch
    {
        Damage.Dropout => "dropout",
        Damage.Click => "click",
        Damage.Clipped => "clipped run",
        _ => "gap",
    };
}

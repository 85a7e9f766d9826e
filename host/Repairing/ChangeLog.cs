using System.Text;
using PadRealtime.Host.Terminal;
using PadRealtime.IO.Files;
using PadRealtime.IO.Running;
using PadRealtime.Repair;

namespace PadRealtime.Host.Repairing;

/// <summary>Tells what a repairer changed: on the screen and, in full, in an optional table.</summary>
internal sealed class ChangeLog(Repairer repairer, Screen screen) : ITap
{
    /// <summary>Badly clipped sound has thousands of changes a minute.</summary>
    private const int MostShown = 150;

    private readonly StringBuilder _rows = new("time,length,channel,kind\n");
    private readonly long[] _counts = new long[(int)Damage.Outside];
    private long _faded;

    /// <summary>It takes this over.</summary>
    public OutputFile? Table { get; set; }

    /// <summary>Whether each change is shown, and not only their number.</summary>
    public bool ShowsEach { get; init; } = true;

    public void Drain()
    {
        double rate = repairer.Format.SampleRate;
        while (repairer.TryReadChange(out Change change))
        {
            (double time, double length) = (change.Start / rate, change.Frames / rate);
            bool isFaded = change.Frames > repairer.LongestGap;
            string kind = Noun(change.Kind);
            _rows.Append(null, $"{time:0.######},{length:0.######},{change.Channel + 1},{kind}\n");
            if (ShowsEach && _counts.Sum() < MostShown)
            {
                string what = isFaded ? $"{kind}, faded through" : kind;
                screen.Say($"{time,12:0.000000} s {1000 * length,8:0.00} ms  channel {change.Channel + 1}  {what}");
            }

            _counts[(int)change.Kind]++;
            _faded += isFaded ? 1 : 0;
        }

        if (_rows.Length > 0)
        {
            Table?.Stream.Write(Encoding.ASCII.GetBytes(_rows.ToString()));
            _rows.Clear();
        }
    }

    public void Complete() => Table?.Commit();

    public void Dispose() => Table?.Dispose();

    public void Summarise(string lead = "  ")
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
        if (ShowsEach && _counts.Sum() > MostShown && Table is null)
        {
            screen.Say($"  the first {MostShown} are shown; `pad repair --report FILE.csv` lists them all");
        }

        screen.WarnOf(_faded, "gap", $"longer than {Timeline.LongestGapMilliseconds} ms faded through, not filled");
    }

    private static string Noun(Damage kind) => kind switch
    {
        Damage.Dropout => "dropout",
        Damage.Click => "click",
        Damage.Clipped => "clipped run",
        _ => "gap",
    };
}

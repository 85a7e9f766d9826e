using PadRealtime.Engine;
using PadRealtime.Storage;

namespace PadRealtime.Chains;

/// <summary>A table of curves: a column of times, and one for each parameter. An empty cell is no point.</summary>
public sealed record Automation
{
    public const int MostCharacters = CurveTable.MostCharacters;

    private const double MostSeconds = 1e7;

    private readonly CurveTable _table;

    /// <exception cref="FormatException">The message gives the line at fault.</exception>
    public Automation(string text)
    {
        _table = new CurveTable(text, MostSeconds);
        if (_table.Headings.Length < 2 || _table.Rows.Count == 0)
        {
            throw new FormatException("it needs a heading such as time,level and at least one row under it");
        }
    }

    /// <summary>Seconds by which the curves come later than the table says.</summary>
    public double Delay { get; init; }

    /// <summary>Gives the stages their curves, before they are prepared.</summary>
    /// <exception cref="FormatException">The message names the heading or the line at fault.</exception>
    public void ApplyTo(IReadOnlyList<Processor> stages)
    {
        HashSet<Parameter> taken = [];
        foreach (int column in _table.Columns)
        {
            CurveTable.Row[] rows = [.. _table.Rows.Where(row => row[column].Length > 0)];
            if ((rows.Length == 0 && _table.Headings[column].Length == 0)
                || _table.Headings[column].ToLowerInvariant().TrimEnd('s') is "note" or "remark" or "comment")
            {
                continue;
            }

            (Processor stage, Parameter parameter) = Find(_table.Headings[column], stages);
            if (!taken.Add(parameter) || rows.Length == 0)
            {
                throw new FormatException($"{parameter.Id} has {(rows.Length == 0 ? "no values" : "two columns")}");
            }

            stage.Automate(parameter, rows.Select(row => (row.Seconds + Delay, ValueIn(row, column, parameter))));
        }
    }

    private static double ValueIn(CurveTable.Row row, int column, Parameter parameter)
    {
        if (parameter.TryParse(row[column], out double value))
        {
            return value;
        }

        value = bool.TryParse(row[column], out bool isOn) && parameter.IsSwitch ? isOn ? 1 : 0
            : row.Number(column, parameter.Id, parameter.Minimum, parameter.Maximum);
        return parameter.IsInteger ? Math.Round(value) : value;
    }

    /// <summary>By its id, or as in OSC: <c>level</c>, <c>gain/level</c>, <c>gain.2.level</c>.</summary>
    private static (Processor, Parameter) Find(string heading, IReadOnlyList<Processor> stages)
    {
        string name = heading.Split('(', '[')[0].Trim().ToLowerInvariant().Replace('.', '/').Replace('_', '-');
        string path = name.StartsWith("/pad/", StringComparison.Ordinal) ? name : $"/pad/{name}";
        string Short(Processor stage, Parameter parameter) => $"{StageAddress.Of(stage, stages)[5..]}/{parameter.Id}";
        (Processor Stage, Parameter Parameter)[] all =
            [.. stages.SelectMany(stage => stage.Parameters.Select(parameter => (stage, parameter)))];
        IEnumerable<string> live = all.Where(each => each.Parameter.IsLive).Select(each => each.Parameter.Id);
        return Array.FindAll(all, each => each.Parameter.Id == name
            || path == $"/pad/{Short(each.Stage, each.Parameter)}"
            || path == $"{StageAddress.Numbered(each.Stage, stages)}/{each.Parameter.Id}") switch
        {
            [{ Parameter.IsLive: true } only] => only,
            [var only] => throw new FormatException($"{only.Parameter.Id} cannot change while running"),
            [] => throw new FormatException($"there is no parameter '{string.Concat(heading.Take(40))}'; there are "
                + string.Join(", ", live.Distinct())),
            var many => throw new FormatException(
                $"'{name}' could be {string.Join(" or ", many.Select(each => Short(each.Stage, each.Parameter)))}"),
        };
    }
}

using System.Globalization;
using static System.FormattableString;

namespace PadRealtime.Storage;

/// <summary>
/// Values against time, as spreadsheets, NumPy and pandas save them. A title, comments, a heading and an index column
/// are optional. Whatever could be read two ways is refused, with its line.
/// </summary>
internal sealed class CurveTable
{
    public const int MostCharacters = 16_000_000;

    private static readonly string[] SpreadsheetErrors =
        ["#REF!", "#N/A", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#CALC!", "#ERROR!"];

    private static readonly (double Seconds, string[] Words)[] Units =
    [
        (1e-3, ["ms", "msec", "msecs", "millis", "millisecond", "milliseconds", "timems"]),
        (1e-6, ["us", "µs", "μs", "microsecond", "microseconds"]),
        (60, ["min", "mins", "minute", "minutes"]),
        (3600, ["h", "hour", "hours"]),
        (1, ["s", "sec", "secs", "seconds"]),
        (double.NaN, ["sample", "samples", "frame", "frames", "beat", "beats", "bar", "bars", "tick", "ticks"]),
    ];

    /// <param name="text">The table.</param>
    /// <param name="mostSeconds">The latest time allowed.</param>
    /// <exception cref="FormatException">The message gives the line at fault.</exception>
    public CurveTable(string text, double mostSeconds)
    {
        (int Number, string Text)[] lines = [.. text.TrimStart('\uFEFF').ReplaceLineEndings("\n").Split('\n')
            .Select((line, index) => (Number: index + 1, Text: line.Trim(' ')))
            .Where(line => !line.Text.All(",;\t\"".Contains) && line.Text is not ['s', 'e', 'p', '=', _])];
        int first = Array.FindIndex(lines, line => IsData(line.Text));
        if (first < 0)
        {
            return;
        }

        (int headingLine, string heading) = HeadingAmong(lines[..first], lines[first].Text);
        char separator = SeparatorOf(heading) is not ' ' and char own && lines[first].Text.Contains(own) ? own
            : heading.Length > 0 && !lines[first].Text.Any(";\t".Contains) && IsSpaced(lines[first].Text) ? ' '
            : SeparatorOf(lines[first].Text);
        Headings = heading.Length == 0 ? [] : Cells(heading, separator);
        int width = Headings.Length > 0 ? Headings.Length : Cells(lines[first].Text, separator).Length;
        int start = Headings.Length > 2 && Words(Headings[0]) is [] or ["index" or "unnamed" or "row"] ? 1 : 0;
        int time = TimeColumn(start);
        Columns = [.. Enumerable.Range(start, Math.Max(2, width) - start).Where(column => column != time)
            .OrderBy(column => column < time)];
        double unit = Headings.Length == 0 ? 1 : UnitOf(Headings[time], headingLine);
        foreach ((int number, string line) in lines[first..].Where(line => !IsComment(line.Text)))
        {
            var row = new Row(number, 0, Cells(line, separator));
            if (Array.FindLastIndex(row.Cells, cell => cell.Length > 0) >= width)
            {
                throw row.Wrong($"it has more than {width} cells; with a decimal comma, part the cells by semicolons");
            }

            row = row with { Seconds = row.Number(time, "time", 0, Math.Round(mostSeconds / unit)) * unit };
            Rows.Add(Rows is [.., var last] && row.Seconds < last.Seconds
                ? throw row.Wrong(Invariant($"the time goes back from {last.Seconds} to {row.Seconds} s"))
                : row);
        }
    }

    /// <summary>Empty for a table without any.</summary>
    public string[] Headings { get; } = [];

    /// <summary>Those that hold values, starting after the time's.</summary>
    public int[] Columns { get; } = [];

    public List<Row> Rows { get; } = [];

    private static bool IsComment(string line) =>
        line is ['#', ..] && !SpreadsheetErrors.Any(error => line.StartsWith(error, StringComparison.Ordinal))
        && !(line.TrimStart('#') is [',' or ';' or '\t', ..] && line.StartsWith("###", StringComparison.Ordinal));

    /// <summary>
    /// A first row with one damaged cell must not pass for a title. pandas numbers the columns that have no names.
    /// </summary>
    private static bool IsData(string line) => !IsComment(line) && Cells(line, SeparatorOf(line)) is var cells
        && cells is not ["", "0", "1", ..] && !cells.Any(IsTime)
        && (line[0] == '#' || cells.All(cell => Parse(cell) is not null)
            || (cells.Any(cell => Parse(cell) is not null) && SeparatorOf(line) != ' ')
            || (cells.Length == 2 && Parse(cells[0]) is not null));

    /// <summary>The last line that names a time; failing that, the last of several cells but no comment.</summary>
    private static (int Number, string Text) HeadingAmong((int Number, string Text)[] above, string data)
    {
        char separator = SeparatorOf(data);
        (int Number, string Text)[] bare = [.. above.Select(line => (line.Number, line.Text.TrimStart('#', ' ')))];
        bool Fits(string line) => Cells(line, separator).Length >= 2 && (separator != ' '
            || Cells(line, ' ').Length == Cells(data, ' ').Length);
        bool NamesTime(string line) => Cells(line, SeparatorOf(line)) is { Length: >= 2 } cells
            && (Fits(line) || (IsSpaced(data) && cells.Length == Cells(data, ' ').Length)) && cells.Any(IsTime);
        return bare.Where((line, i) => NamesTime(line.Text) && !IsComment(above[i].Text)).Cast<(int, string)?>()
                .LastOrDefault()
            ?? above.Where(line => !IsComment(line.Text) && Fits(line.Text)).Cast<(int, string)?>().LastOrDefault()
            ?? bare.Where(line => NamesTime(line.Text)).LastOrDefault((0, ""));
    }

    private static bool IsSpaced(string data) => Cells(data, ' ') is { Length: >= 2 } cells
        && cells.All(cell => Parse(cell) is not null && cell[^1] != ',');

    private static bool IsTime(string heading) =>
        Words(heading) is [string word, ..] && (word is "t" or "time" or "timestamp" || UnitIn([word]) is not null);

    private static double? UnitIn(string[] words) =>
        Units.Where(unit => unit.Words.Intersect(words).Any()).Select(unit => (double?)unit.Seconds).FirstOrDefault();

    private static double UnitOf(string heading, int line) =>
        (UnitIn(Words(heading)) ?? 1) is not double.NaN and var unit
            ? unit
            : throw new FormatException($"line {line}: the time must be in seconds, milliseconds or minutes");

    private static string[] Words(string heading) =>
        string.Concat(heading.Select(letter => char.IsLetter(letter) ? char.ToLowerInvariant(letter) : ' '))
            .Split(' ', StringSplitOptions.RemoveEmptyEntries);

    private static char SeparatorOf(string line) => ";\t,".FirstOrDefault(line.Contains, ' ');

    /// <summary>A separator inside quotes belongs to its cell, and a unit in brackets to its heading.</summary>
    private static string[] Cells(string line, char separator) => string
        .Concat(line.Split('"').Select((piece, i) => i % 2 == 0 ? piece.Replace(separator, '\n') : piece))
        .Replace(separator == ' ' ? "\n(" : "(", "(").Replace(separator == ' ' ? "\n[" : "[", "[")
        .Split('\n', StringSplitOptions.TrimEntries | (separator == ' ' ? StringSplitOptions.RemoveEmptyEntries : 0));

    private static double? Parse(string cell) => double.TryParse(
        string.Concat(cell.Select(Plain)), NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
        ? value
        : null;

    /// <summary>Decimal commas, a typeset minus and full-width forms, as ASCII has them.</summary>
    private static char Plain(char sign) => sign switch
    {
        ',' => '.',
        '−' => '-',
        >= '！' and <= '～' => (char)(sign - '！' + '!'),
        _ => sign,
    };

    /// <summary>One that is called time comes before one that only names a unit, and seconds before samples.</summary>
    private int TimeColumn(int start) => Enumerable.Range(0, Headings.Length).Where(column => IsTime(Headings[column]))
        .OrderBy(column => UnitIn(Words(Headings[column])) is double.NaN)
        .ThenBy(column => UnitIn(Words(Headings[column])[..1]) is not null).FirstOrDefault(start);

    /// <summary>One line of values.</summary>
    internal sealed record Row(int Line, double Seconds, string[] Cells)
    {
        public string this[int column] => column < Cells.Length ? Cells[column] : "";

        public double Number(int column, string name, double least, double most) =>
            this[column].Length == 0 ? throw Wrong($"the {name} is missing")
            : Parse(Cells[column]) is double value && value >= least && value <= most ? value
            : throw Wrong(Invariant(
                $"the {name} must be a number from {least} to {most}, not '{string.Concat(Cells[column].Take(20))}'"));

        public FormatException Wrong(string problem) => new($"line {Line}: {problem}");
    }
}

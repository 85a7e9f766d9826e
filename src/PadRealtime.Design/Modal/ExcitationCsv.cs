using System.Globalization;
using PadRealtime.Engine;
using static System.FormattableString;

namespace PadRealtime.Design.Modal;

/// <summary>
/// An excitation as a table of seconds and force, joined by straight lines. A heading is optional; one that names
/// envelope columns, as a tracker's does, chooses those. Semicolons or tabs allow decimal commas.
/// </summary>
public static class ExcitationCsv
{
    /// <summary>The limits of a table.</summary>
    public const int MostSeconds = 3600, MostCharacters = 16_000_000;

    private const double LargestForce = 1000;

    /// <summary>What a <see cref="ModelSlot"/> for one declares.</summary>
    public static ModelKind Kind { get; } = new("excitation", Format: null, Read);

    /// <summary>The mean force over each step of a model, so that a burst shorter than a step still counts.</summary>
    /// <exception cref="FormatException">The message gives the line at fault.</exception>
    public static float[] Read(string text)
    {
        List<(double Time, double Force)> points = Points(text);
        if (points.Count < 2 || points[^1].Time == points[0].Time)
        {
            throw new FormatException("it needs rows of seconds and force at two or more times");
        }

        float[] steps = new float[(int)Math.Ceiling(points[^1].Time * ModalModel.StepRate)];
        foreach (var (from, to) in points.Zip(points.Skip(1)))
        {
            (double start, double end) = (from.Time * ModalModel.StepRate, to.Time * ModalModel.StepRate);
            for (int step = (int)start; step < end && start < end; step++)
            {
                (double left, double right) = (Math.Max(start, step), Math.Min(end, step + 1));
                double middle = (((left + right) / 2) - start) / (end - start);
                steps[step] += (float)((right - left) * double.Lerp(from.Force, to.Force, middle));
            }
        }

        return steps;
    }

    private static List<(double Time, double Force)> Points(string text)
    {
        List<(double Time, double Force)> points = [];
        Layout? layout = null;
        foreach ((int index, string raw) in text.TrimStart('\uFEFF').ReplaceLineEndings("\n").Split('\n').Index())
        {
            string line = raw.Trim(' ');
            if (line.All(",;\t\"".Contains) || line is ['#', ..] or ['s', 'e', 'p', '=', _])
            {
                continue;
            }

            char separator = layout?.Separator ?? ";\t,".FirstOrDefault(line.Contains, ' ');
            string[] cells = Cells(line, separator);
            if (layout is null && cells.All(cell => Parse(cell) is null))
            {
                layout = Layout.Headed(separator, cells);
                continue;
            }

            layout ??= new(separator, 0, 1, [1]);
            double time = Number(layout.Time, "time", MostSeconds * layout.PerSecond) / layout.PerSecond;
            if (points is [.., var last] && time < last.Time)
            {
                throw Wrong(Invariant($"the time goes back from {last.Time} to {time} s"));
            }

            // Bands add as powers.
            double power = layout.Forces.Sum(column => Math.Pow(Number(column, "force", LargestForce), 2));
            points.Add((time, Math.Sqrt(power)));

            double Number(int column, string name, double most) =>
                column >= cells.Length ? throw Wrong($"the {name} is missing; a row is seconds, then force")
                : Parse(cells[column]) is double value && value >= 0 && value <= most ? value
                : throw Wrong(
                    $"the {name} must be a number from 0 to {most}, not '{string.Concat(cells[column].Take(20))}'");

            FormatException Wrong(string problem) => new($"line {index + 1}: {problem}");
        }

        return points;
    }

    /// <summary>A separator inside quotes belongs to its cell.</summary>
    private static string[] Cells(string line, char separator) => string
        .Concat(line.Split('"').Select((piece, i) => i % 2 == 0 ? piece.Replace(separator, '\n') : piece))
        .Split('\n', StringSplitOptions.TrimEntries | (separator == ' ' ? StringSplitOptions.RemoveEmptyEntries : 0));

    private static double? Parse(string cell) =>
        double.TryParse(cell.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            ? value
            : null;

    /// <summary>Which columns hold what, and how many of the time's units make a second.</summary>
    private sealed record Layout(char Separator, int Time, int PerSecond, int[] Forces)
    {
        public static Layout Headed(char separator, string[] headings)
        {
            int time = Named("time", "sec").FirstOrDefault();
            bool isInMilliseconds = headings[time].TrimEnd(')', ']').EndsWith("ms", StringComparison.OrdinalIgnoreCase);
            int[] forces = Named("env", "force") is [_, ..] named ? named
                : [time > 0 && time == headings.Length - 1 ? time - 1 : time + 1];
            return new(separator, time, isInMilliseconds ? 1000 : 1, forces);

            int[] Named(params string[] starts) => [.. Enumerable.Range(0, headings.Length).Where(
                column => starts.Any(start => headings[column].StartsWith(start, StringComparison.OrdinalIgnoreCase)))];
        }
    }
}

using PadRealtime.Engine;
using PadRealtime.Storage;

namespace PadRealtime.Design.Modal;

/// <summary>
/// An excitation as a table of seconds and force, joined by straight lines. A heading is optional; one that names
/// envelope columns, as a tracker's does, chooses those.
/// </summary>
public static class ExcitationCsv
{
    /// <summary>The limits of a table.</summary>
    public const int MostSeconds = 3600, MostCharacters = CurveTable.MostCharacters;

    private const double LargestForce = 1000;
    private const StringComparison AnyCase = StringComparison.OrdinalIgnoreCase;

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
        var table = new CurveTable(text, MostSeconds);
        int[] named = Array.FindAll(table.Columns, column => table.Headings.ElementAtOrDefault(column) is { } heading
            && (heading.StartsWith("env", AnyCase) || heading.StartsWith("force", AnyCase)));
        int[] forces = named.Length > 0 ? named : [.. table.Columns.Take(1)];

        // Bands add as powers.
        return [.. table.Rows.Select(row =>
            (row.Seconds, Math.Sqrt(forces.Sum(column => Math.Pow(row.Number(column, "force", 0, LargestForce), 2)))))];
    }
}

using PadRealtime.Benchmarks.Reports;

namespace PadRealtime.Benchmarks.Thesis;

/// <summary>What the thesis's text reports, beside what was measured here.</summary>
internal sealed class Claims
{
    /// <summary>How far short of a figure that the thesis gives roughly ours may fall.</summary>
    public const double SlackDb = 2;

    private readonly List<string[]> _rows = [];

    /// <summary>Whether scores reach both ends of a range that the thesis gives.</summary>
    public static bool Reaches(IReadOnlyList<double> scores, double least, double most) =>
        scores.Min() > least - SlackDb && scores.Max() > most - SlackDb;

    public void Add(string figure, string thesis, string ours, bool holds) =>
        _rows.Add([figure, thesis, ours, holds ? "yes" : "**no**"]);

    public void Print()
    {
        Table.Start("The thesis beside this library", "Figure", "The thesis", "Here", "Reproduced");
        _rows.ForEach(row => Table.Row(row));
    }
}

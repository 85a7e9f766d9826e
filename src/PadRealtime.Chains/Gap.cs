using PadRealtime.Storage;

namespace PadRealtime.Chains;

/// <summary>A stretch of input to treat as missing, in seconds from its start.</summary>
public readonly record struct Gap(double Start, double End)
{
    /// <summary>Reads <c>START-END,...</c> in any order, and returns the gaps in order with overlaps joined.</summary>
    /// <exception cref="FormatException">The message names the faulty gap.</exception>
    public static IReadOnlyList<Gap> ParseList(string text)
    {
        List<Gap> gaps = [];
        foreach (Gap gap in text.Split(',').Select(Parse).OrderBy(gap => gap.Start))
        {
            if (gaps is [.., Gap last] && gap.Start <= last.End)
            {
                gaps[^1] = last with { End = Math.Max(last.End, gap.End) };
            }
            else
            {
                gaps.Add(gap);
            }
        }

        return gaps;
    }

    /// <exception cref="FormatException">The message says how to write it.</exception>
    public static Gap Parse(string text)
    {
        if (text.Split('-') is not [string from, string to]
            || Seconds(from) is not { } start
            || Seconds(to) is not { } end)
        {
            throw new FormatException($"'{text}' is not START-END in seconds, such as 1.5-1.75");
        }

        return end > start ? new Gap(start, end) : throw new FormatException($"'{text}' must end after it starts");
    }

    private static double? Seconds(string text) =>
        Quantity.TryParse(text, "s", out double seconds) && double.IsFinite(seconds) ? seconds : null;
}

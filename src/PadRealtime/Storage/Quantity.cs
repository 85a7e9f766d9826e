using System.Globalization;

namespace PadRealtime.Storage;

/// <summary>Reads a number as people type it: with either decimal mark, and with or without a unit.</summary>
internal static class Quantity
{
    /// <param name="text">Such as "20", "20ms", "0,02 s" or "−6 dB".</param>
    /// <param name="unit">The one that the value is wanted in.</param>
    /// <param name="value">The number.</param>
    public static bool TryParse(string text, string unit, out double value)
    {
        ReadOnlySpan<char> all = text.Replace('−', '-').AsSpan().Trim();
        int end = all.LastIndexOfAnyInRange('0', '9') + 1;
        end += all[end..].StartsWith('.') ? 1 : 0;
        string number = all[..end].ToString(), given = all[end..].Trim().ToString().ToUpperInvariant();
        double factor = (given, unit) switch
        {
            _ when given.Length == 0 || given.Equals(unit, StringComparison.OrdinalIgnoreCase) => 1,
            ("S" or "SEC", "ms") or ("K" or "KHZ", "Hz") => 1000,
            ("MS", "s") => 0.001,
            ("SEC", "s") => 1,
            _ => double.NaN,
        };

        // In 1,500 the comma may mark thousands, so that is refused.
        bool isAmbiguous = number.Split(',') is [not ("0" or "-0" or ""), { Length: 3 }];
        bool isNumber = double.TryParse(
            number.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out value);
        value = factor == 1 ? value : Math.Round(value * factor, 9);
        return isNumber && !isAmbiguous && !double.IsNaN(factor);
    }
}

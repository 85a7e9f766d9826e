using System.Globalization;

namespace PadRealtime.Host.Commands.Tracking;

/// <summary>
/// Numbers as ASCII, whatever the locale. General floating-point formatting would cost more than the tracking, so
/// these round to an integer and place the point.
/// </summary>
internal static class NumberText
{
    public const int MostBytes = 32;

    private const int SignificantDigits = 6;
    private const int TimeDecimals = 6;

    /// <summary>Seconds to the microsecond, which tells frames apart at any rate, however long the run.</summary>
    public static int WriteSeconds(double seconds, Span<byte> text) =>
        WriteScaled((ulong)Math.Round(seconds * 1e6), TimeDecimals, text);

    /// <summary>Six significant digits: a plain decimal down to -200 dB, and with an exponent beyond.</summary>
    public static int WriteValue(float value, Span<byte> text)
    {
        if (value == 0)
        {
            return WriteScaled(0, 0, text);
        }

        if (value is not (>= 1e-10f and < 1e6f))
        {
            value.TryFormat(text, out int length, "g6", CultureInfo.InvariantCulture);
            return length;
        }

        (double scaled, int decimals) = (value, 0);
        for (double least = Math.Pow(10, SignificantDigits - 1); scaled < least; decimals++)
        {
            scaled *= 10;
        }

        return WriteScaled((ulong)(scaled + 0.5), decimals, text);
    }

    /// <summary>Writes <paramref name="digits"/> / 10^<paramref name="decimals"/> without trailing zeros.</summary>
    private static int WriteScaled(ulong digits, int decimals, Span<byte> text)
    {
        for (; decimals > 0 && digits % 10 == 0; decimals--)
        {
            digits /= 10;
        }

        int length = 0;
        for (int place = 0; digits > 0 || place <= decimals; place++, digits /= 10)
        {
            if (place == decimals && place > 0)
            {
                text[length++] = (byte)'.';
            }

            text[length++] = (byte)('0' + (digits % 10));
        }

        text[..length].Reverse();
        return length;
    }
}

using System.Globalization;
using PadRealtime.Engine;

namespace PadRealtime.Host.Terminal;

/// <summary>Names and quantities as people read them.</summary>
internal static class Wording
{
    /// <summary>Replaces whatever in a name could command a terminal, break a line or reverse the text.</summary>
    public static string Printable(string text)
    {
        char[] characters = text.ToCharArray();
        for (int i = 0; i < characters.Length; i++)
        {
            if (char.IsSurrogatePair(text, i))
            {
                i++;
            }
            else if (char.GetUnicodeCategory(text[i]) is UnicodeCategory.Control or UnicodeCategory.Surrogate
                || text[i] is (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069') or >= '\uFFFE')
            {
                characters[i] = '?';
            }
        }

        return new string(characters);
    }

    /// <summary>Keeps the end of a long name, where paths differ.</summary>
    public static string Shorten(string name, int length) =>
        name.Length <= length ? name : $"…{name[^Math.Max(0, length - 1)..]}";

    public static string Clock(double seconds)
    {
        long whole = (long)seconds;
        return whole < 3600 ? $"{whole / 60}:{whole % 60:00}" : $"{whole / 3600}:{whole / 60 % 60:00}:{whole % 60:00}";
    }

    public static string Duration(double seconds) => seconds < 60 ? $"{seconds:0.###} s" : Clock(seconds);

    public static string Format(StreamFormat format) => $"{format.SampleRate / 1000.0:0.###} kHz "
        + format.Channels switch { 1 => "mono", 2 => "stereo", _ => $"in {format.Channels} channels" };

    public static string Frequency(double hertz) => hertz < 1000 ? $"{hertz:0} Hz" : $"{hertz / 1000:0.0} kHz";

    /// <summary>Such as "2 to 30", or one number when both ends read the same.</summary>
    public static string Range(IEnumerable<double> values, string format) => string.Join(
        " to ", new[] { values.Min(), values.Max() }.Select(end => end.ToString(format, null)).Distinct());

    /// <summary>An amplitude in dB below full scale, no lower than -200.</summary>
    public static double Decibels(double amplitude) => 20 * Math.Log10(Math.Max(amplitude, 1e-10));

    /// <summary>Such as "3.5 s at 16 kHz mono".</summary>
    public static string Describe(IRecording recording) =>
        $"{Duration((double)recording.Frames / recording.Format.SampleRate)} at {Format(recording.Format)}";
}

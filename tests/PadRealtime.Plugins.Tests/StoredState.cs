using System.Text;
using System.Text.RegularExpressions;

namespace PadRealtime.Plugins.Tests;

/// <summary>Takes stored state apart and puts it together, from the description of its format.</summary>
internal static partial class StoredState
{
    public const int HeaderSize = 12;

    public static string JsonOf(byte[] frame) => Encoding.UTF8.GetString(frame.AsSpan(HeaderSize));

    public static byte[] Frame(string json)
    {
        byte[] bytes = Encoding.UTF8.GetBytes(json);
        return [.. "PADS"u8, .. BitConverter.GetBytes(bytes.Length), .. BitConverter.GetBytes(Crc32C(bytes)), .. bytes];
    }

    /// <summary>Edits the plugin's own bytes, which an LV2 host keeps in base64 among its Turtle.</summary>
    public static byte[] Edit(string format, byte[] saved, Func<byte[], byte[]> edit)
    {
        if (format != "lv2")
        {
            return edit(saved);
        }

        string turtle = Encoding.UTF8.GetString(saved);
        Group chunk = Assert.Single(Base64().Matches(turtle)).Groups[1];
        string edited = Convert.ToBase64String(edit(Convert.FromBase64String(chunk.Value)));
        return Encoding.UTF8.GetBytes(turtle.Replace(chunk.Value, edited));
    }

    private static uint Crc32C(byte[] bytes) => ~bytes.Aggregate(uint.MaxValue, (sum, item) =>
        Enumerable.Range(0, 8).Aggregate(sum ^ item, (bits, _) => (bits >> 1) ^ ((bits & 1) * 0x82F63B78)));

    [GeneratedRegex("""([\w+/=\n]+)"+\^\^xsd:base64Binary""")]
    private static partial Regex Base64();
}

using System.Numerics;
using System.Text;

namespace PadRealtime.Plugins.Adapter;

/// <summary>CRC-32C. It guards stored state and turns ids into numbers, so it can never change.</summary>
internal static class Checksum
{
    public static uint Of(string id) => Of(Encoding.UTF8.GetBytes(id));

    public static uint Of(ReadOnlySpan<byte> bytes)
    {
        uint sum = uint.MaxValue;
        foreach (byte item in bytes)
        {
            sum = BitOperations.Crc32C(sum, item);
        }

        return ~sum;
    }
}

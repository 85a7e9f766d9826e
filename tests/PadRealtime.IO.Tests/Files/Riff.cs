using System.Text;

namespace PadRealtime.IO.Tests.Files;

/// <summary>Builds the WAV files that FFmpeg will not.</summary>
internal static class Riff
{
    /// <summary>Four 16-bit samples, which are <see cref="Values"/>.</summary>
    public static byte[] Samples => [0, 0x40, 0, 0xC0, 0, 0x20, 0, 0x80];

    public static float[] Values => [0.5f, -0.5f, 0.25f, -1];

    public static byte[] Id3 => [.. "ID3"u8, 4, 0, 0, 0, 0, 1, 2, .. new byte[130]];

    public static byte[] Wav(params byte[][] chunks) => Chunk("RIFF", [.. "WAVE"u8, .. chunks.SelectMany(c => c)]);

    public static byte[] Chunk(string id, byte[] body, uint? size = null) =>
    [
        .. Encoding.ASCII.GetBytes(id), .. BitConverter.GetBytes(size ?? (uint)body.Length),
        .. body, .. new byte[body.Length % 2],
    ];

    public static byte[] Format(int rate = 8000, int channels = 1, int bits = 16, int tag = 1) => Chunk("fmt ",
    [
        .. Short(tag), .. Short(channels), .. BitConverter.GetBytes(rate),
        .. BitConverter.GetBytes(rate * channels * bits / 8), .. Short(channels * bits / 8), .. Short(bits),
    ]);

    private static byte[] Short(int value) => BitConverter.GetBytes((ushort)value);
}

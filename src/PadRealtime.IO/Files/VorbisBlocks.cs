namespace PadRealtime.IO.Files;

/// <summary>
/// How long each packet of a Vorbis stream is, which says where a stream that was cut out of another starts.
/// </summary>
internal sealed class VorbisBlocks
{
    /// <summary>
    /// A mode is a flag for a long block, two types of 16 bits that are 0, and a mapping of 8 (4.2.4).
    /// </summary>
    private const int ModeBits = 41;

    private readonly int _short, _long;
    private readonly List<bool> _isLong = [];

    /// <summary>
    /// The modes end the setup header, and are read backwards, since all before them would take a decoder.
    /// </summary>
    public VorbisBlocks(byte[] identification, byte[] setup)
    {
        (_short, _long) = (1 << (identification[28] & 15), 1 << (identification[28] >> 4));
        int end = 8 * setup.Length, count = 0;
        while (end > 0 && Bits(setup, --end, 1) == 0)
        {
        }

        for (int modes = 1, start = end - ModeBits; modes <= 64 && start >= 6; modes++, start -= ModeBits)
        {
            if (Bits(setup, start + 1, 32) != 0 || Bits(setup, start + 33, 8) > 63)
            {
                break;
            }

            count = Bits(setup, start - 6, 6) == modes - 1 ? modes : count;
        }

        _isLong.AddRange(
            Enumerable.Range(0, count).Select(mode => Bits(setup, end - ((count - mode) * ModeBits), 1) == 1));
    }

    private int ModeFieldBits => _isLong.Count <= 1 ? 0 : int.Log2(_isLong.Count - 1) + 1;

    /// <summary>From the middle of the first block to the middle of the last (4.3.8).</summary>
    public long Frames(byte[][] packets) => packets.Zip(packets.Skip(1), (a, b) => (Size(a) + Size(b)) / 4L).Sum();

    /// <summary>
    /// How far past the middle of the first block its overlap with the next begins, where NVorbis starts.
    /// </summary>
    public int Lead(byte[] first) =>
        Size(first) == _long && Bits(first, 2 + ModeFieldBits, 1) == 0 ? (_long - _short) / 4 : 0;

    /// <summary>Vorbis packs the lowest bit first.</summary>
    private static long Bits(byte[] bytes, int start, int count) => Enumerable.Range(0, count)
        .Sum(i => (long)((bytes.ElementAtOrDefault((start + i) >> 3) >> ((start + i) & 7)) & 1) << i);

    private int Size(byte[] packet) => _isLong.ElementAtOrDefault((int)Bits(packet, 1, ModeFieldBits)) ? _long : _short;
}

using NVorbis.Contracts;

namespace PadRealtime.IO.Files;

/// <summary>
/// Feeds NVorbis bare packets. It is shown no granule positions, since a wrong one can send it into an endless loop,
/// and no comments, since it allocates whatever their counts claim.
/// </summary>
internal sealed class VorbisPackets(OggPackets packets, byte[] identification) : IPacketProvider
{
    private static readonly byte[] NoComments = [3, .. "vorbis"u8, 0, 0, 0, 0, 0, 0, 0, 0, 1];

    private Packet? _next = new(identification);

    /// <summary>The second and third headers, once they have been read.</summary>
    public byte[] Comments { get; private set; } = [];

    public byte[] Setup { get; private set; } = [];

    public bool CanSeek => false;

    public int StreamSerial => 0;

    public IPacket? PeekNextPacket()
    {
        if (_next is null && packets.Next() is { } bytes)
        {
            bool isComments = bytes.AsSpan().StartsWith("\u0003vorbis"u8);
            Comments = isComments ? bytes[7..] : Comments;
            Setup = bytes.AsSpan().StartsWith("\u0005vorbis"u8) ? bytes : Setup;
            _next = new Packet(isComments ? NoComments : bytes);
        }

        return _next;
    }

    public IPacket? GetNextPacket()
    {
        IPacket? packet = PeekNextPacket();
        _next = null;
        return packet;
    }

    public long SeekTo(long granulePos, int preRoll, GetPacketGranuleCount getPacketGranuleCount) =>
        throw new NotSupportedException();

    public long GetGranuleCount() => throw new NotSupportedException();

    private sealed class Packet(byte[] bytes) : NVorbis.DataPacket
    {
        private int _position;

        protected override int TotalBits => 8 * bytes.Length;

        public override void Reset()
        {
            _position = 0;
            base.Reset();
        }

        protected override int ReadNextByte() => _position < bytes.Length ? bytes[_position++] : -1;
    }
}

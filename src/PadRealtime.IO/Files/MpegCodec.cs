using System.Runtime.InteropServices;

namespace PadRealtime.IO.Files;

/// <summary>
/// Decodes single frames of MPEG audio with dr_mp3, which is inside the miniaudio library that SoundFlow brings.
/// NLayer 3.0.1 would need no native code, but it misreads 8 kHz files, and some transients at 44.1 and 48 kHz.
/// </summary>
internal sealed partial class MpegCodec
{
    public const int MaxSamples = 2 * 1152;

    private const string Library = "miniaudio";

    // ma_dr_mp3dec (23 kB) and ma_dr_mp3dec_frame_info (five ints) are opaque here, so both get room to spare.
    private readonly byte[] _state = GC.AllocateArray<byte>(1 << 16, pinned: true);
    private readonly int[] _frameInfo = new int[16];
    private readonly short[] _pcm = new short[MaxSamples];
    private readonly SampleUnpacker _unpacker = new(new SampleLayout(SampleEncoding.Pcm16));

    public MpegCodec()
    {
        try
        {
            Initialise(_state);
        }
        catch (Exception error) when (error is DllNotFoundException or EntryPointNotFoundException)
        {
            throw new ForeignFormatException("MP3");
        }
    }

    /// <summary>Fills <paramref name="samples"/> from one whole frame, or with silence when it is unusable.</summary>
    public bool TryDecode(ReadOnlySpan<byte> frame, Span<float> samples)
    {
        if (DecodeFrame(_state, frame, frame.Length, _pcm, _frameInfo) == 0)
        {
            samples.Clear();
            return false;
        }

        _unpacker.Unpack(MemoryMarshal.AsBytes(_pcm.AsSpan()), samples);
        return true;
    }

    [LibraryImport(Library, EntryPoint = "ma_dr_mp3dec_init")]
    private static partial void Initialise(Span<byte> state);

    [LibraryImport(Library, EntryPoint = "ma_dr_mp3dec_decode_frame")]
    private static partial int DecodeFrame(
        Span<byte> state, ReadOnlySpan<byte> frame, int frameBytes, Span<short> pcm, Span<int> frameInfo);
}

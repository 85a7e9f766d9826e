using System.Runtime;
using System.Runtime.InteropServices;

namespace PadRealtime.Numerics;

/// <summary>
/// An array that starts on a cache line. An ordinary one is aligned to 8 bytes, so half of its vectors straddle two
/// lines and take twice as long to store.
/// </summary>
internal readonly struct AlignedArray<T>
    where T : unmanaged
{
    private const int CacheLine = 64;

    private readonly byte[] _bytes;
    private readonly int _offset, _length;

    public AlignedArray(int length)
    {
        // Pinned memory is outside a budget for not collecting, and nothing moves while one lasts.
        bool pins = GCSettings.LatencyMode != GCLatencyMode.NoGCRegion;
        _bytes = GC.AllocateArray<byte>((length * Unsafe.SizeOf<T>()) + CacheLine, pins);
        _offset = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(_bytes, 0) & (CacheLine - 1));
        _length = length;
    }

    public Span<T> Span
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => MemoryMarshal.CreateSpan(ref Unsafe.As<byte, T>(ref _bytes[_offset]), _length);
    }

    public ref T this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref Span[index];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<T> AsSpan(int start, int length) => Span.Slice(start, length);
}

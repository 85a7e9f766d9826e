using System.Runtime.Intrinsics;

namespace PadRealtime.Plugins.Adapter;

/// <summary>
/// Copies between a host's buffers, one for each of one or two channels, and a processor's interleaved frames. A null
/// input is silent, and a null output is skipped.
/// </summary>
internal static unsafe class Planes
{
    public static void Interleave(float** planes, int channels, int start, Span<float> block)
    {
        int frames = block.Length >> (channels - 1), done = 0;
        if (AreAllThere(planes, channels))
        {
            done = channels == 1 ? Copy(new Span<float>(*planes + start, frames), block) : Zip(planes, start, block);
        }

        for (int channel = 0; channel < channels && done < frames; channel++)
        {
            float* plane = planes == null ? null : planes[channel];
            for (int frame = done; frame < frames; frame++)
            {
                block[(frame * channels) + channel] = plane == null ? 0 : plane[start + frame];
            }
        }
    }

    public static void Deinterleave(Span<float> block, float** planes, int channels, int start)
    {
        int frames = block.Length >> (channels - 1), done = 0;
        if (AreAllThere(planes, channels))
        {
            done = channels == 1 ? Copy(block, new Span<float>(*planes + start, frames)) : Unzip(block, planes, start);
        }

        for (int channel = 0; channel < channels && planes != null; channel++)
        {
            for (int frame = done; frame < frames && planes[channel] != null; frame++)
            {
                planes[channel][start + frame] = block[(frame * channels) + channel];
            }
        }
    }

    private static bool AreAllThere(float** planes, int channels) =>
        planes != null && planes[0] != null && planes[channels - 1] != null;

    private static int Copy(Span<float> from, Span<float> to)
    {
        from.CopyTo(to);
        return from.Length;
    }

    /// <summary>A stereo frame is a 64-bit word, with the left sample low. Returns the frames done.</summary>
    private static int Zip(float** planes, int start, Span<float> block)
    {
        Span<Vector128<ulong>> pairs = MemoryMarshal.Cast<float, Vector128<ulong>>(block);
        uint* left = (uint*)planes[0] + start, right = (uint*)planes[1] + start;
        int pair = 0;
        for (; pair + 1 < pairs.Length; pair += 2)
        {
            Vector128<uint> lefts = Vector128.Load(left + (2 * pair)), rights = Vector128.Load(right + (2 * pair));
            pairs[pair] = Vector128.WidenLower(lefts) | (Vector128.WidenLower(rights) << 32);
            pairs[pair + 1] = Vector128.WidenUpper(lefts) | (Vector128.WidenUpper(rights) << 32);
        }

        return 2 * pair;
    }

    private static int Unzip(Span<float> block, float** planes, int start)
    {
        Span<Vector128<ulong>> pairs = MemoryMarshal.Cast<float, Vector128<ulong>>(block);
        uint* left = (uint*)planes[0] + start, right = (uint*)planes[1] + start;
        int pair = 0;
        for (; pair + 1 < pairs.Length; pair += 2)
        {
            Vector128.Narrow(pairs[pair], pairs[pair + 1]).Store(left + (2 * pair));
            Vector128.Narrow(pairs[pair] >> 32, pairs[pair + 1] >> 32).Store(right + (2 * pair));
        }

        return 2 * pair;
    }
}

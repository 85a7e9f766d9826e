using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Numerics;

/// <summary>
/// Random numbers that are a hash of where they are used. Nothing has to be drawn in order, so the result depends on
/// neither the vector width nor the other streams, and it does not repeat.
/// </summary>
internal readonly struct CounterRandom(ulong key)
{
    /// <summary>Independent random, one set for each value of <paramref name="index"/>.</summary>
    public CounterRandom this[long index]
    {
        get
        {
            // The SplitMix64 finaliser.
            ulong z = key + ((ulong)(index + 1) * 0x9E3779B97F4A7C15);
            z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
            z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
            return new CounterRandom(z ^ (z >> 31));
        }
    }

    /// <summary>From 0 up to 1.</summary>
    public double Uniform => (key >> 11) * (1.0 / (1L << 53));

    public double Gaussian => BoxMuller.Gaussian(Uniform, this[0].Uniform);

    /// <summary>Two vectors of unit variance. Each is triangular, which any filter soon makes Gaussian.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Draw(int group, out Floats first, out Floats second)
    {
        Vector<uint> x = Vector<uint>.Indices + new Vector<uint>((uint)key + (uint)(group * Floats.Count));
        x = (x ^ (x >> 16)) * 0x7FEB352Du;
        x = (x ^ (x >> 15) ^ new Vector<uint>((uint)(key >> 32))) * 0x846CA68Bu;
        x = (x ^ (x >> 16)) * 0x7FEB352Du;
        x ^= x >> 15;

        const float Scale = 0.009568392f; // 1 / √((256² − 1) / 6)
        var bytes = new Vector<uint>(0x00FF00FF);
        Vector<int> sums = Vector.AsVectorInt32((x & bytes) + ((x >> 8) & bytes));
        first = MulAdd(Vector.ConvertToSingle(sums >> 16), All(Scale), All(-255 * Scale));
        second = MulAdd(Vector.ConvertToSingle(sums & new Vector<int>(0xFFFF)), All(Scale), All(-255 * Scale));
    }
}

using PadRealtime.Numerics;

namespace PadRealtime.Engine;

/// <summary>Delays a stream in place by a fixed number of samples, and turns missing samples into silence.</summary>
internal sealed class Delay(int samples)
{
    private readonly float[] _line = new float[samples];
    private int _position;

    public void Process(Span<float> block)
    {
        Silence(block);
        while (_line.Length > 0 && !block.IsEmpty)
        {
            int count = Math.Min(block.Length, _line.Length - _position);
            Swap(block[..count], _line.AsSpan(_position, count));
            _position = _position + count == _line.Length ? 0 : _position + count;
            block = block[count..];
        }
    }

    public static void Silence(Span<float> block)
    {
        Span<Floats> vectors = Lanes.Vectors(block);
        foreach (ref Floats vector in vectors)
        {
            vector = Lanes.Where(Processor.IsSound(vector), vector);
        }

        foreach (ref float sample in block[(vectors.Length * Floats.Count)..])
        {
            sample = Processor.IsSound(sample) ? sample : 0;
        }
    }

    private static void Swap(Span<float> a, Span<float> b)
    {
        Span<Floats> aVectors = Lanes.Vectors(a), bVectors = Lanes.Vectors(b);
        for (int i = 0; i < aVectors.Length; i++)
        {
            (aVectors[i], bVectors[i]) = (bVectors[i], aVectors[i]);
        }

        for (int i = aVectors.Length * Floats.Count; i < a.Length; i++)
        {
            (a[i], b[i]) = (b[i], a[i]);
        }
    }
}

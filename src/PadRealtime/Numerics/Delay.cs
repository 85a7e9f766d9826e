namespace PadRealtime.Numerics;

/// <summary>Delays a stream in place by a fixed number of samples, and turns missing samples into silence.</summary>
internal sealed class Delay(int samples)
{
    private readonly float[] _line = new float[samples];
    private int _position;

    public void Process(Span<float> block)
    {
        Sanitiser.Silence(block);
        while (_line.Length > 0 && !block.IsEmpty)
        {
            int count = Math.Min(block.Length, _line.Length - _position);
            Swap(block[..count], _line.AsSpan(_position, count));
            _position = _position + count == _line.Length ? 0 : _position + count;
            block = block[count..];
        }
    }

    public void Reset() => Array.Clear(_line);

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

namespace PadRealtime.Design.Friction;

/// <summary>A second-order low-pass section, by the bilinear transform.</summary>
internal struct LowPass
{
    private readonly double _gain, _first, _second;
    private double _near, _far;

    /// <param name="cutoff">In cycles a sample.</param>
    /// <param name="quality">The section's Q.</param>
    public LowPass(double cutoff, double quality)
    {
        double k = Math.Tan(Math.PI * cutoff), scale = 1 / (1 + (k / quality) + (k * k));
        (_gain, _first, _second) = (k * k * scale, 2 * ((k * k) - 1) * scale, (1 - (k / quality) + (k * k)) * scale);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Next(double sample)
    {
        double input = _gain * sample, output = input + _near;
        (_near, _far) = (input + input + _far - (_first * output), input - (_second * output));
        return output;
    }

    public void Flush() => (_near, _far) = (Resonators.Flush(_near), Resonators.Flush(_far));
}

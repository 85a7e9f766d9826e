namespace PadRealtime.Numerics;

/// <summary>Sums over spans, kept in double precision.</summary>
internal static class Sums
{
    public static double Sum(ReadOnlySpan<float> values)
    {
        double sum = 0;
        foreach (float value in values)
        {
            sum += value;
        }

        return sum;
    }

    public static double SumOfSquares(ReadOnlySpan<float> values)
    {
        double sum = 0;
        foreach (double value in values)
        {
            sum += value * value;
        }

        return sum;
    }

    public static float Mean(ReadOnlySpan<float> values) => (float)(Sum(values) / values.Length);
}

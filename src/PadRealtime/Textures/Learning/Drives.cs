using MathNet.Numerics.Distributions;

namespace PadRealtime.Textures.Learning;

/// <summary>A recording's envelopes, each split into a Gaussian drive and its link.</summary>
internal sealed class Drives
{
    private readonly float[] _scores;

    public Drives(int bands, int length)
    {
        _scores = [.. Enumerable.Range(0, length).Select(i => (float)Normal.InvCDF(0, 1, (i + 0.5) / length))];
        (Series, Links) = ([.. Enumerable.Range(0, bands).Select(_ => new float[length])], new float[bands][]);
    }

    /// <summary>Each band's drive, with a standard normal distribution.</summary>
    public float[][] Series { get; }

    public float[][] Links { get; }

    public void Fit(float[][] envelopes)
    {
        int length = _scores.Length;
        (float[] sorted, int[] times) = (new float[length], new int[length]);
        for (int band = 0; band < envelopes.Length; band++)
        {
            for (int t = 0; t < length; t++)
            {
                (sorted[t], times[t]) = (envelopes[band][t], t);
            }

            Array.Sort(sorted, times);
            for (int rank = 0; rank < length; rank++)
            {
                Series[band][times[rank]] = _scores[rank];
            }

            Links[band] = [.. Enumerable.Range(0, Link.Knots)
                .Select(knot => sorted[(int)(Normal.CDF(0, 1, Link.DriveAt(knot)) * length)])
                .Select(amplitude => (float)Math.Clamp(Math.Log(amplitude), Link.Lowest / 2, Link.Highest))];
        }
    }
}

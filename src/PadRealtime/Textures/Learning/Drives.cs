using MathNet.Numerics.Distributions;

namespace PadRealtime.Textures.Learning;

/// <summary>A recording's envelopes, each split into a Gaussian drive and its link.</summary>
internal sealed class Drives
{
    public Drives(float[][] envelopes)
    {
        int length = envelopes[0].Length;
        float[] scores = [.. Enumerable.Range(0, length).Select(i => (float)Normal.InvCDF(0, 1, (i + 0.5) / length))];
        (Series, Links) = (new float[envelopes.Length][], new float[envelopes.Length][]);
        for (int band = 0; band < envelopes.Length; band++)
        {
            float[] sorted = [.. envelopes[band]];
            int[] times = [.. Enumerable.Range(0, length)];
            Array.Sort(sorted, times);
            Series[band] = new float[length];
            for (int rank = 0; rank < length; rank++)
            {
                Series[band][times[rank]] = scores[rank];
            }

            Links[band] = [.. Enumerable.Range(0, Link.Knots)
                .Select(knot => sorted[(int)(Normal.CDF(0, 1, Link.DriveAt(knot)) * length)])
                .Select(amplitude => (float)Math.Clamp(Math.Log(amplitude), Link.Lowest / 2, Link.Highest))];
        }
    }

    /// <summary>Each band's drive, with a standard normal distribution.</summary>
    public float[][] Series { get; }

    public float[][] Links { get; }
}

using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Numerics;

/// <summary>
/// Carries values from one rising grid to another through triangular weights: a straight line where the new grid is the
/// finer, and a local mean where it is the coarser. Beyond its ends the old grid holds its last value.
/// </summary>
internal sealed class Regridding
{
    // Each vector of outputs is a sum of weight vectors, each times one input of a run.
    private readonly (int First, int Count)[] _runs;
    private readonly AlignedArray<Floats> _weights;

    /// <param name="from">Where the inputs lie.</param>
    /// <param name="to">Where the outputs lie.</param>
    /// <param name="leastReach">Widens the triangles to at least this far each way, which smooths.</param>
    public Regridding(double[] from, double[] to, double leastReach = 0)
    {
        _runs = new (int, int)[Groups(to.Length)];
        var weights = new List<Floats>();
        float[] columns = new float[from.Length * Floats.Count];
        for (int group = 0; group < _runs.Length; group++)
        {
            (int first, int end) = (from.Length, 0);
            for (int lane = 0; lane < Floats.Count; lane++)
            {
                int output = Math.Min((group * Floats.Count) + lane, to.Length - 1);
                double centre = Math.Clamp(to[output], from[0], from[^1]);
                double reach = Math.Max(leastReach, Math.Max(NearerGap(to, output), GapAround(from, centre)));
                int low = IndexAbove(from, centre - reach), high = IndexAbove(from, centre + (0.999999 * reach));
                double sum = 0;
                for (int input = low; input < high; input++)
                {
                    sum += reach - Math.Abs(from[input] - centre);
                }

                for (int input = low; input < high; input++)
                {
                    columns[(input * Floats.Count) + lane] = (float)((reach - Math.Abs(from[input] - centre)) / sum);
                }

                (first, end) = (Math.Min(first, low), Math.Max(end, high));
            }

            _runs[group] = (first, end - first);
            Span<Floats> run = Vectors(columns.AsSpan())[first..end];
            weights.AddRange(run);
            run.Clear();
        }

        _weights = new(weights.Count);
        weights.CopyTo(_weights.Span);
    }

    /// <summary>Fills <paramref name="to"/>, up to a whole number of vectors.</summary>
    public void Apply(ReadOnlySpan<float> from, Span<float> to)
    {
        ReadOnlySpan<Floats> weights = _weights.Span;
        Span<Floats> outputs = Vectors(to)[.._runs.Length];
        for (int group = 0; group < outputs.Length; group++)
        {
            ReadOnlySpan<float> run = from.Slice(_runs[group].First, _runs[group].Count);
            outputs[group] = Combine(weights, run);
            weights = weights[run.Length..];
        }
    }

    private static int IndexAbove(double[] grid, double place)
    {
        int found = Array.BinarySearch(grid, place);
        return found < 0 ? ~found : found + 1;
    }

    private static double NearerGap(double[] grid, int index) => Math.Min(
        index > 0 ? grid[index] - grid[index - 1] : double.MaxValue,
        index < grid.Length - 1 ? grid[index + 1] - grid[index] : double.MaxValue);

    private static double GapAround(double[] grid, double place)
    {
        int above = Math.Min(IndexAbove(grid, place), grid.Length - 1);
        return place == grid[above - 1] ? NearerGap(grid, above - 1) : grid[above] - grid[above - 1];
    }
}

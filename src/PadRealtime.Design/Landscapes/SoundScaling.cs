using PadRealtime.Design.Friction;
using PadRealtime.Design.Spikes;
using PadRealtime.Numerics;

namespace PadRealtime.Design.Landscapes;

/// <summary>Places sounds so that those which are alike lie close together.</summary>
internal static class SoundScaling
{
    private const int Rate = 24_000, Frames = Rate / 2, Spikes = 64, Bands = 128, Decimals = 4;

    /// <summary>Half a second of each sound as spikes. Each starts with a strike, so that its hammer counts.</summary>
    public static SpikeCode[] Codes(IEnumerable<FrictionSettings> sounds)
    {
        var encoder = new SpikeEncoder(Rate, Bands);
        var player = new FrictionPlayer { Trigger = { Value = 1 } };
        return [.. sounds.Select(sound => encoder.Encode(sound.ApplyTo(player).Render(Frames, Rate), Spikes))];
    }

    /// <summary>The spike distance of each pair.</summary>
    public static double[][] Distances(FrictionSettings[] sounds)
    {
        SpikeCode[] codes = Codes(sounds);
        double[][] lower = [.. codes.Select(
            (code, i) => codes[..i].Select(other => SpikeDistance.Usual.Between(code, other)).Append(0).ToArray())];
        return Table(codes.Length, (i, j) => lower[Math.Max(i, j)][Math.Min(i, j)]);
    }

    /// <summary>
    /// Classical multidimensional scaling (Torgerson, 1952): the two leading eigenvectors of the doubly centred squared
    /// distances. The result is centred in the unit square and fills its width or height.
    /// </summary>
    public static Place[] Arrange(double[][] distances)
    {
        int count = distances.Length;
        double[] means = [.. distances.Select(row => row.Average(distance => distance * distance))];
        double mean = means.Average();
        if (mean == 0)
        {
            return [.. Enumerable.Repeat(new Place(0.5, 0.5), count)];
        }

        double[][] products = Table(count, (i, j) => (means[i] + means[j] - mean - Math.Pow(distances[i][j], 2)) / 2);
        double[][] axes = [.. Eigensolver.PrincipalAxes(products).Take(2)
            .Select(axis => axis.Direction.Select(entry => entry * Math.Sqrt(axis.Variance)).ToArray())];
        double size = axes.Max(axis => axis.Max() - axis.Min());
        double Fit(double[] axis, int i) =>
            Math.Abs(Math.Round(0.5 + ((axis[i] - ((axis.Max() + axis.Min()) / 2)) / size), Decimals));
        return [.. Enumerable.Range(0, count).Select(i => new Place(Fit(axes[0], i), Fit(axes[1], i)))];
    }

    private static double[][] Table(int count, Func<int, int, double> entry) =>
        [.. Enumerable.Range(0, count).Select(i => Enumerable.Range(0, count).Select(j => entry(i, j)).ToArray())];
}

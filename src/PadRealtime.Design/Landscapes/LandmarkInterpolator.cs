using NetTopologySuite.Geometries;
using NetTopologySuite.Triangulate;
using PadRealtime.Numerics;

namespace PadRealtime.Design.Landscapes;

/// <summary>
/// Interpolates values that are given at scattered places: linearly within each Delaunay triangle, and elsewhere from
/// the nearest point of an edge. That serves beyond the hull, and where the places lie on a line.
/// </summary>
internal sealed class LandmarkInterpolator
{
    /// <summary>Places closer than this share of the whole are one, with the mean of their values.</summary>
    private const double Touching = 1e-5;

    /// <summary>
    /// The triangulator loses places, or fails, when some are in line to within rounding. So it sees them shaken by
    /// this share of the whole. Interpolation uses the true places.
    /// </summary>
    private const double Shake = 1e-7;

    /// <summary>
    /// Places this near a line, for its length, were meant to be on it. As a triangle, their long edge would pass by
    /// the middle one, and the values would leap across it.
    /// </summary>
    private const double Flat = 0.005;

    private readonly Place[] _places;
    private readonly double[][] _values;
    private readonly int[][] _triangles;
    private readonly (int From, int To)[] _edges;

    public LandmarkInterpolator((Place At, double[] Values)[] samples)
    {
        double size = samples.Max(sample => (sample.At - samples[0].At).Length);
        IGrouping<Place, double[]>[] sites = [.. samples.GroupBy(
            sample => samples.First(other => (other.At - sample.At).Length <= Touching * size).At,
            sample => sample.Values)];
        _places = [.. sites.Select(site => site.Key)];
        _values = [.. sites.Select(site => site.First().Select((_, i) => site.Average(values => values[i])).ToArray())];
        int[] all = [.. Enumerable.Range(0, _places.Length)];
        if (IsFlat(all))
        {
            (int first, _) = LongestEdge(all);
            int[] row = [.. all.OrderBy(site => Length((first, site)))];
            (_triangles, _edges) = ([], [.. row.Zip(row[1..])]);
            return;
        }

        var random = new CounterRandom(1);
        Coordinate[] shaken = [.. _places.Select(place => 1 / size * (place - _places[0])).Select((place, i) =>
            new Coordinate(place.X + (Shake * random[i][0].Uniform), place.Y + (Shake * random[i][1].Uniform)))];
        IEnumerable<int[]> Corners(GeometryCollection shapes) => shapes.Geometries.Select(
            shape => shape.Coordinates.Select(corner => Array.IndexOf(shaken, corner)).Distinct().Order().ToArray());

        var delaunay = new DelaunayTriangulationBuilder();
        delaunay.SetSites([.. shaken]);
        ILookup<bool, int[]> triangles = Corners(delaunay.GetTriangles(GeometryFactory.Default)).ToLookup(IsFlat);
        _triangles = [.. triangles[false]];
        _edges = [.. Corners(delaunay.GetEdges(GeometryFactory.Default))
            .Select(ends => (ends.Min(), ends.Max()))
            .Except(triangles[true].Select(LongestEdge))];
    }

    /// <summary>Writes the values at a place. It does not allocate.</summary>
    public void Interpolate(Place place, Span<double> values)
    {
        foreach (int[] corners in _triangles)
        {
            Place origin = _places[corners[0]], offset = place - origin;
            Place first = _places[corners[1]] - origin, second = _places[corners[2]] - origin;
            double area = first.Cross(second), u = offset.Cross(second) / area, v = first.Cross(offset) / area;
            if (u >= 0 && v >= 0 && u + v <= 1)
            {
                _values[corners[0]].CopyTo(values);
                Add(corners[0], corners[1], u, values);
                Add(corners[0], corners[2], v, values);
                return;
            }
        }

        (int From, int To, double Share, double Distance) nearest = (0, 0, 0, double.PositiveInfinity);
        foreach ((int from, int to) in _edges)
        {
            Place along = _places[to] - _places[from], offset = place - _places[from];
            double share = Math.Clamp(offset.Dot(along) / along.Dot(along), 0, 1);
            double distance = (offset - (share * along)).Length;
            nearest = distance < nearest.Distance ? (from, to, share, distance) : nearest;
        }

        _values[nearest.From].CopyTo(values);
        Add(nearest.From, nearest.To, nearest.Share, values);
    }

    /// <summary>Adds a share of the change from one site to another.</summary>
    private void Add(int from, int to, double share, Span<double> values)
    {
        for (int i = 0; i < values.Length; i++)
        {
            values[i] += share * (_values[to][i] - _values[from][i]);
        }
    }

    private double Length((int From, int To) edge) => (_places[edge.To] - _places[edge.From]).Length;

    private (int From, int To) LongestEdge(int[] sites) =>
        sites.SelectMany(from => sites.Where(to => to >= from).Select(to => (from, to))).MaxBy(Length);

    private bool IsFlat(int[] sites)
    {
        (int from, int to) = LongestEdge(sites);
        Place along = _places[to] - _places[from];
        return sites.All(site => Math.Abs(along.Cross(_places[site] - _places[from])) <= Flat * along.Dot(along));
    }
}

using PadRealtime.Design.Landscapes;

namespace PadRealtime.Design.Tests.Landscapes;

public sealed class TerrainTests
{
    [Fact]
    public void InsideTheHullItIsTheLowestPlaneThroughAParaboloid()
    {
        // Of all the triangles around a point, Delaunay's gives the least value of x² + y².
        var random = new Random(1);
        for (int trial = 0; trial < 100; trial++)
        {
            Place[] places = [new(-1, -1), new(2, -1), new(-1, 2), new(2, 2), .. Scatter(random, 6)];
            var terrain = new LandmarkInterpolator([.. places.Select(place => (place, new[] { place.Dot(place) }))]);
            Place at = Scatter(random, 1)[0];
            IEnumerable<double> planes =
                from a in places
                from b in places
                from c in places
                let weights = new[] { (b - at).Cross(c - at), (c - at).Cross(a - at), (a - at).Cross(b - at) }
                where weights.Min() > 0
                select ((weights[0] * a.Dot(a)) + (weights[1] * b.Dot(b)) + (weights[2] * c.Dot(c))) / weights.Sum();

            Assert.Equal(planes.Min(), Value(terrain, at), 1e-9);
        }
    }

    [Theory]
    [InlineData(new double[] { 3, 4, 7 }, -9, 9, 7)]
    [InlineData(new double[] { 0, 0, 2, 0, 0, 4 }, 1, 1, 3)]
    [InlineData(new double[] { 0, 0, 0, 2, 0, 8 }, 0.5, 5, 2)]
    [InlineData(new double[] { 0, 0, 0, 2, 0, 8 }, 9, -1, 8)]
    [InlineData(new double[] { 0, 0, 0, 0, 2, 0, 0, 1, 6 }, -3, 1.5, 3)]
    [InlineData(new[] { 0, 0, 0, 0.333, 0.1, 6, 1, 0.3, 0 }, 0.333, 0.1, 6)]
    [InlineData(new double[] { 0, 0, 0, 1, 0, 2, 0, 1, 4, 0, 1, 8 }, 1, 1, 4)]
    public void OddLayoutsGiveTheNearestPointsValue(double[] triples, double x, double y, double expected)
    {
        var terrain =
            new LandmarkInterpolator([.. triples.Chunk(3).Select(each => (new Place(each[0], each[1]), each[2..]))]);

        Assert.Equal(expected, Value(terrain, new Place(x, y)), 1e-9);
    }

    [Theory]
    [InlineData("grid")]
    [InlineData("line")]
    [InlineData("rounded line")]
    [InlineData("line and a point")]
    [InlineData("circle")]
    public void ValuesAreMetAtTheirPlacesAndNeverLeap(string layout)
    {
        var random = new Random(2);
        for (int trial = 0; trial < 60; trial++)
        {
            double slope = random.NextDouble();
            IEnumerable<double> shares = Enumerable.Range(0, 1 + (trial % 12)).Select(_ => random.Next(9) / 9.0);
            Place[] places = [.. shares.Select((t, index) => layout switch
            {
                "grid" => new Place(random.Next(4) / 3.0, random.Next(4) / 3.0),
                "line" => new Place(t, slope * t),
                "rounded line" => new Place(t, Math.Round(slope * t, 4)),
                "line and a point" => index == 0 ? new Place(0, 1) : new Place(t, slope * t),
                _ => new Place(Math.Cos(Math.Tau * t), Math.Sin(Math.Tau * t)),
            })];
            ILookup<Place, double> values = places.ToLookup(place => place, _ => random.NextDouble());
            var terrain =
                new LandmarkInterpolator(
                    [.. values.SelectMany(site => site.Select(value => (site.Key, new[] { value })))]);
            (double turn, Place centre) = (random.NextDouble(), Scatter(random, 1)[0]);
            double[] walk = [.. Enumerable.Range(0, 2000).Select(step => turn + (Math.Tau * step / 2000))
                .Select(angle => Value(terrain, centre - (turn * new Place(Math.Cos(angle), Math.Sin(angle)))))];

            Assert.All(values, site => Assert.Equal(site.Average(), Value(terrain, site.Key), 1e-9));
            Assert.InRange(walk.Zip(walk[1..], (a, b) => Math.Abs(a - b)).Max(), 0, 0.06);
            Assert.InRange(walk.Max(value => Math.Abs(value - 0.5)), 0, 0.5);
        }
    }

    [Fact]
    public void NoPlaceOfATurnedGridIsLost()
    {
        var random = new Random(4);
        for (int trial = 0; trial < 200; trial++)
        {
            (double turn, double offset) = (random.NextDouble(), 700 * (trial % 2));
            Place[] places = [.. Enumerable.Range(0, 64)
                .Select(_ => (U: random.Next(40) / 39.0, V: random.Next(trial % 7) / 7.0))
                .Append((U: 0, V: 1))
                .Distinct()
                .Select(cell => new Place(offset + cell.U + (turn * cell.V), cell.V - (turn * cell.U)))];
            var terrain =
                new LandmarkInterpolator([.. places.Select((place, index) => (place, new double[] { index }))]);

            Assert.All(places, (place, index) => Assert.Equal(index, Value(terrain, place), 1e-6));
        }
    }

    [Fact]
    public void ScalingRecoversAPlaneFromItsDistances()
    {
        Place[] truth = Scatter(new Random(3), 9);
        Place[] found = SoundScaling.Arrange([.. truth.Select(a => truth.Select(b => (a - b).Length).ToArray())]);
        double scale = (found[0] - found[1]).Length / (truth[0] - truth[1]).Length;

        Assert.All(truth.Zip(found), a => Assert.All(truth.Zip(found), b =>
            Assert.Equal(scale * (a.First - b.First).Length, (a.Second - b.Second).Length, 1e-3)));
        Assert.All(found, place => Assert.True(place is { X: >= 0 and <= 1, Y: >= 0 and <= 1 }));
        Assert.Equal([new(0.5, 0.5)], SoundScaling.Arrange([[0]]));
        Assert.Equal([new(0, 0.5), new(1, 0.5)], SoundScaling.Arrange([[0, 3], [3, 0]]).OrderBy(place => place.X));
    }

    private static Place[] Scatter(Random random, int count) =>
        [.. Enumerable.Range(0, count).Select(_ => new Place(random.NextDouble(), random.NextDouble()))];

    private static double Value(LandmarkInterpolator terrain, Place place)
    {
        Span<double> value = [0];
        terrain.Interpolate(place, value);
        return value[0];
    }
}

using PadRealtime.Design.Friction;
using PadRealtime.Engine;

namespace PadRealtime.Design.Landscapes;

/// <summary>Friction whose knobs are those of a point in a landscape.</summary>
internal sealed class LandscapePlayer : FrictionProcessor
{
    private Terrain? _terrain;
    private (Place At, double[] Positions)? _recalled;

    public LandscapePlayer()
        : base("landscape", "Replaces the sound with the friction at a point between landmarks.") =>
        Parameters = [X, Y, Seed, Trigger, Excite, Sensitivity, Gate];

    public Parameter X { get; } = Coordinate("x", "X", "The point's first coordinate.");

    public Parameter Y { get; } = Coordinate("y", "Y", "The point's second coordinate.");

    public Place At
    {
        get => new(X.Value, Y.Value);
        set => (X.Value, Y.Value) = value;
    }

    /// <summary>Set it before Prepare. Without one, the example plays.</summary>
    public Terrain Terrain
    {
        get => _terrain ??= LandscapeJson.Read(LandscapeJson.Example).Survey();
        set => _terrain = value;
    }

    /// <summary>The sound at the present point.</summary>
    public FrictionSettings Settings
    {
        get
        {
            double[] positions = new double[Knobs.Count];
            Aim(positions);
            return FrictionSettings.At(positions);
        }
    }

    /// <summary>Before Prepare: gives a point, or the present one, a saved sound instead of the landmarks'.</summary>
    public void Recall(FrictionSettings settings, Place? at = null) => _recalled = (at ?? At, settings.Positions);

    private protected override void Aim(Span<double> positions)
    {
        // The terrain is fetched first, so that Prepare builds it even while a spot is recalled.
        Place place = At;
        Terrain.Interpolate(place, positions);
        if (_recalled is { } spot && spot.At == place)
        {
            spot.Positions.CopyTo(positions);
        }
    }

    private static Parameter Coordinate(string id, string name, string description) =>
        new(id, name, "", -Place.Farthest, Place.Farthest, 0.5)
        {
            Description = description,
            IsLive = true,
            SmoothingMilliseconds = Knobs.SmoothingMilliseconds,
        };
}

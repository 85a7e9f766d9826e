using PadRealtime.Design.Friction;
using PadRealtime.Engine;

namespace PadRealtime.Design.Landscapes;

/// <summary>Friction whose settings are those of a point in a landscape.</summary>
public sealed class LandscapePlayer : FrictionProcessor
{
    private LandmarkInterpolator? _interpolator;
    private (Place At, double[] Positions)? _recalled;

    /// <summary>A player at the middle of the example.</summary>
    public LandscapePlayer()
        : base("landscape", "Replaces the sound with the friction at a point between landmarks.")
    {
        Parameters = [X, Y, Seed, Trigger, Excite, Sensitivity, Gate];
        Slots =
        [
            new("model", Landscape.Kind, model => Use((Landscape)model)),

            // A kept sound may differ from what the landmarks give its place.
            new("recalled", Landscape.Kind, model => Recall(((Landscape)model).Landmarks[0]))
            {
                Noun = "recalled point",
            },
        ];
    }

    /// <summary>The point's first coordinate.</summary>
    public Parameter X { get; } = Coordinate("x", "X", "The point's first coordinate.");

    /// <summary>The point's second coordinate.</summary>
    public Parameter Y { get; } = Coordinate("y", "Y", "The point's second coordinate.");

    /// <summary>Both coordinates.</summary>
    public Place At
    {
        get => new(X.Value, Y.Value);
        set => (X.Value, Y.Value) = value;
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

    /// <summary>Before Prepare: gives it a landscape. Without one, the example plays.</summary>
    public void Use(Landscape landscape) => _interpolator = landscape.Survey();

    /// <summary>Before Prepare: gives a sound's place, or the present one, that sound and not the landmarks'.</summary>
    public void Recall(NamedSound sound) => _recalled = (sound.At ?? At, sound.Settings.Positions);

    private protected override void Aim(Span<double> positions)
    {
        // This comes first, so that Prepare builds the example even while a sound is recalled.
        Place place = At;
        (_interpolator ??= Landscape.Example.Survey()).Interpolate(place, positions);
        if (_recalled is { } sound && sound.At == place)
        {
            sound.Positions.CopyTo(positions);
        }
    }

    private static Parameter Coordinate(string id, string name, string description) =>
        Parameter.Live(id, name, "", (-Place.Farthest, Place.Farthest), 0.5, description, Knobs.SmoothingMilliseconds);
}

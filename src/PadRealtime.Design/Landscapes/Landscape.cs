using PadRealtime.Design.Friction;

namespace PadRealtime.Design.Landscapes;

/// <summary>A landmark or a preset.</summary>
internal sealed record Spot(string Name, Place? At, FrictionSettings Settings);

/// <summary>Friction sounds laid out in a plane: section 3 of Adiloglu et al. (2010).</summary>
/// <param name="Landmarks">Shape the landscape. There is at least one, and all have places or none has.</param>
/// <param name="Presets">Sounds that were kept, which have no effect on it.</param>
internal sealed record Landscape(Spot[] Landmarks, Spot[] Presets)
{
    public const int MostLandmarks = 64, MostPresets = 2000;

    public IEnumerable<Spot> Spots => Landmarks.Concat(Presets);

    /// <summary>The same landscape, with its landmarks placed by their sounds if they have no places.</summary>
    public Landscape Placed() => Landmarks[0].At is not null ? this : this with
    {
        Landmarks = [.. Landmarks.Zip(
            Scaling.Arrange(Scaling.Distances([.. Landmarks.Select(landmark => landmark.Settings)])),
            (landmark, place) => landmark with { At = place })],
    };

    /// <summary>Interpolates the knobs' positions.</summary>
    public Terrain Survey() =>
        new([.. Placed().Landmarks.Select(landmark => (landmark.At!.Value, landmark.Settings.Positions))]);
}

using System.Runtime.CompilerServices;
using PadRealtime.Design.Landscapes;
using PadRealtime.Design.Spikes;
using PadRealtime.IO;
using PadRealtime.IO.Setups;

namespace PadRealtime.Host.Studio.Models;

/// <summary>A landscape stage as the page shows it, and the points that are kept in it.</summary>
internal static class LandscapeMap
{
    private const int LongestName = 80;

    private static readonly Lazy<Material> Example =
        new(() => Slots.Landscape.Read(LandscapeJson.ExampleName, LandscapeJson.Example));

    /// <summary>Coding takes tens of milliseconds a landmark, and keeping a point changes none of them.</summary>
    private static readonly ConditionalWeakTable<Spot[], SpikeCode[]> Codes = [];

    /// <summary>The stage's landscape, or the example that it plays without one.</summary>
    public static Material MaterialOf(StageSetup stage) => stage.Processor == Slots.Landscape.Stage
        ? stage.Materials.GetValueOrDefault(Slots.Landscape) ?? Example.Value
        : throw new PadException($"a {stage.Processor} stage has no landscape");

    public static object Of(StageSetup stage)
    {
        Landscape landscape = LandscapeOf(stage);
        SpikeCode[] codes =
            Codes.GetValue(landscape.Landmarks, all => Scaling.Codes(all.Select(spot => spot.Settings)));
        return new
        {
            Landmarks = landscape.Landmarks.Zip(codes, (spot, code) =>
                new { spot.Name, spot.At!.Value.X, spot.At.Value.Y, code.Seconds, code.Spikes }),
            Points = landscape.Presets.Select(spot => new { spot.Name, spot.At?.X, spot.At?.Y }),
        };
    }

    /// <summary>Adds the present point as a preset, under the first free number if it has no name.</summary>
    public static StageSetup Keep(StageSetup stage, string name)
    {
        HashSet<string> taken = [.. LandscapeOf(stage).Spots.Select(spot => spot.Name)];
        name = name.Trim() is [_, ..] given ? given
            : Enumerable.Range(1, int.MaxValue).Select(number => $"point {number}").Except(taken).First();
        var player = (LandscapePlayer)stage.Build();
        var spot = new Spot(name, player.At, player.Settings);
        return name.Length > LongestName ? throw new PadException($"a name has at most {LongestName} characters")
            : taken.Contains(name) ? throw new PadException($"there is a point called '{name}' already")
            : WithText(stage, LandscapeJson.Add(MaterialOf(stage).Text, spot, isLandmark: false));
    }

    public static StageSetup Forget(StageSetup stage, string name)
    {
        int index = Array.IndexOf(LandscapeOf(stage).Presets, Find(LandscapeOf(stage).Presets, name));
        var document = SetupJson.Strict(MaterialOf(stage).Text);
        document["presets"]!.AsArray().RemoveAt(index);
        return WithText(stage, document.ToString());
    }

    /// <summary>Goes to a landmark or a kept point, and gives it exactly the sound that it was kept with.</summary>
    public static StageSetup Recall(StageSetup stage, string name)
    {
        Spot spot = Find(LandscapeOf(stage).Spots, name);
        Place at = spot.At ?? new Place(stage.Values["x"], stage.Values["y"]);
        Material recalled = Slots.Recalled.Read(name, LandscapeJson.Alone(spot with { At = at }));

        // The stored place is rounded, and the player knows it only when it is met exactly.
        at = ((Landscape)recalled.Model).Landmarks[0].At!.Value;
        StageSetup moved = stage with { Values = stage.Values.SetItem("x", at.X).SetItem("y", at.Y) };
        return moved.With(Slots.Recalled, recalled);
    }

    private static Landscape LandscapeOf(StageSetup stage) => (Landscape)MaterialOf(stage).Model;

    private static Spot Find(IEnumerable<Spot> spots, string name) =>
        spots.FirstOrDefault(spot => spot.Name == name) ?? throw new PadException($"there is no point '{name}'");

    /// <summary>The text has other presets, and the same landmarks, which need not be placed or coded again.</summary>
    private static StageSetup WithText(StageSetup stage, string text)
    {
        Landscape landscape = LandscapeOf(stage) with { Presets = LandscapeJson.Read(text).Presets };
        return stage.With(Slots.Landscape, MaterialOf(stage) with { Text = text, Model = landscape });
    }
}

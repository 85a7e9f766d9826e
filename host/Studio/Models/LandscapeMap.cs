using PadRealtime.Chains.Setups;
using PadRealtime.Design.Landscapes;
using PadRealtime.Design.Spikes;
using PadRealtime.IO;

namespace PadRealtime.Host.Studio.Models;

/// <summary>A landscape stage as the page shows it, and the points that are kept in it.</summary>
internal static class LandscapeMap
{
    /// <summary>The slot for a kept sound, which belongs to the landscape that it came from.</summary>
    public const string Recalled = "recalled";

    private const string Slot = "model";
    private const int LongestName = 80;

    private static readonly Lazy<LoadedModel> Example =
        new(() => LoadedModel.Read(Landscape.Kind, Landscape.ExampleName, Landscape.Example.ToJson()));

    /// <summary>Coding takes tens of milliseconds a landmark, and keeping a point changes none of them.</summary>
    private static readonly ConditionalWeakTable<IReadOnlyList<NamedSound>, SpikeCode[]> Codes = [];

    public static object Of(StageSetup stage)
    {
        Landscape landscape = LandscapeOf(stage);
        SpikeCode[] codes = Codes.GetValue(landscape.Landmarks, _ => landscape.CodeLandmarks());
        return new
        {
            Landmarks = landscape.Landmarks.Zip(codes, (sound, code) =>
                new { sound.Name, sound.At!.Value.X, sound.At.Value.Y, code.Seconds, code.Spikes }),
            Points = landscape.Presets.Select(sound => new { sound.Name, sound.At?.X, sound.At?.Y }),
        };
    }

    /// <summary>Adds the present point as a preset, under the first free number if it has no name.</summary>
    public static StageSetup Keep(StageSetup stage, string name)
    {
        HashSet<string> taken = [.. LandscapeOf(stage).Sounds.Select(sound => sound.Name)];
        name = name.Trim() is [_, ..] given ? given
            : Enumerable.Range(1, int.MaxValue).Select(number => $"point {number}").Except(taken).First();
        var player = (LandscapePlayer)stage.Build();
        var sound = new NamedSound(name, player.At, player.Settings);
        return name.Length > LongestName ? throw new PadException($"a name has at most {LongestName} characters")
            : taken.Contains(name) ? throw new PadException($"there is a point called '{name}' already")
            : With(stage, LandscapeOf(stage).With(sound, isLandmark: false));
    }

    public static StageSetup Forget(StageSetup stage, string name)
    {
        List<NamedSound> presets = [.. LandscapeOf(stage).Presets];
        return With(stage, LandscapeOf(stage).WithoutPreset(presets.IndexOf(Find(presets, name))));
    }

    /// <summary>Goes to a landmark or a kept point, and gives it exactly the sound that it was kept with.</summary>
    public static StageSetup Recall(StageSetup stage, string name)
    {
        NamedSound sound = Find(LandscapeOf(stage).Sounds, name);
        Place at = sound.At ?? new Place(stage.Values["x"], stage.Values["y"]);
        var alone = Landscape.Of(sound with { At = at });

        // The stored place is rounded, and the player knows it only when it is met exactly.
        at = alone.Landmarks[0].At!.Value;
        StageSetup moved = stage with { Values = stage.Values.SetItem("x", at.X).SetItem("y", at.Y) };
        return moved.With(Recalled, new LoadedModel(name, alone.ToJson(), alone));
    }

    /// <summary>The stage's landscape, or the example that it plays without one.</summary>
    private static LoadedModel ModelOf(StageSetup stage) => stage.Slots.Any(slot => slot.Kind == Landscape.Kind)
        ? stage.Models.GetValueOrDefault(Slot) ?? Example.Value
        : throw new PadException($"a {stage.Processor} stage has no landscape");

    private static Landscape LandscapeOf(StageSetup stage) => (Landscape)ModelOf(stage).Model;

    private static NamedSound Find(IEnumerable<NamedSound> spots, string name) =>
        spots.FirstOrDefault(sound => sound.Name == name) ?? throw new PadException($"there is no point '{name}'");

    private static StageSetup With(StageSetup stage, Landscape landscape) =>
        stage.With(Slot, ModelOf(stage) with { Text = landscape.ToJson(), Model = landscape });
}

using System.Text.Json.Nodes;
using PadRealtime.Design.Friction;
using PadRealtime.Design.Spikes;
using PadRealtime.Engine;
using PadRealtime.Storage;

namespace PadRealtime.Design.Landscapes;

/// <summary>A landmark or a preset, and where it lies if it has a place.</summary>
public sealed record NamedSound(string Name, Place? At, FrictionSettings Settings);

/// <summary>Friction sounds laid out in a plane: section 3 of Adiloglu et al. (2010).</summary>
public sealed class Landscape : IModel
{
    /// <summary>What the <see cref="Example"/> is called.</summary>
    public const string ExampleName = "workshop";

    internal const int MostLandmarks = 64, MostPresets = 2000;

    private readonly string _text;

    internal Landscape(IReadOnlyList<NamedSound> landmarks, IReadOnlyList<NamedSound> presets, string text) =>
        (Landmarks, Presets, _text) = (landmarks, presets, text);

    /// <summary>What a <see cref="ModelSlot"/> for one declares.</summary>
    public static ModelKind Kind { get; } = new("landscape", LandscapeJson.Format, json => Parse(json).Placed());

    /// <summary>The landscape that is built in.</summary>
    public static Landscape Example
    {
        get
        {
            using var reader =
                new StreamReader(typeof(Landscape).Assembly.GetManifestResourceStream($"{ExampleName}.json")!);
            return Parse(reader.ReadToEnd());
        }
    }

    /// <summary>A line on each field of its text that is given twice or has no meaning.</summary>
    public IReadOnlyList<string> Remarks { get; internal init; } = [];

    /// <summary>These shape the landscape. There is at least one, and all have places or none has.</summary>
    public IReadOnlyList<NamedSound> Landmarks { get; }

    /// <summary>Sounds that were kept, which have no effect on it.</summary>
    public IReadOnlyList<NamedSound> Presets { get; }

    /// <summary>The landmarks, and then the presets.</summary>
    public IEnumerable<NamedSound> Sounds => Landmarks.Concat(Presets);

    /// <inheritdoc cref="Textures.TextureModel.Parse"/>
    public static Landscape Parse(string json) => LandscapeJson.Read(json);

    /// <summary>A landscape of one landmark, which is how a sound is stored with its place.</summary>
    public static Landscape Of(NamedSound landmark) => Parse(LandscapeJson.Alone(landmark));

    /// <summary>The text as it was written, comments included, with whatever has been added.</summary>
    public string ToJson() => _text;

    /// <summary>The same landscape, with its landmarks placed by their sounds if they have no places.</summary>
    public Landscape Placed() => Landmarks[0].At is not null ? this : new(
        [.. Landmarks.Zip(
            SoundScaling.Arrange(SoundScaling.Distances([.. Landmarks.Select(landmark => landmark.Settings)])),
            (landmark, place) => landmark with { At = place })],
        Presets,
        _text);

    /// <summary>The same with one more landmark or preset.</summary>
    /// <exception cref="FormatException">The name is taken, or there is no room.</exception>
    public Landscape With(NamedSound sound, bool isLandmark)
    {
        string text = LandscapeJson.Add(_text, sound, isLandmark);
        return isLandmark ? Parse(text) : WithPresetsOf(text);
    }

    /// <summary>The same without the preset at an index. The text loses its comments.</summary>
    public Landscape WithoutPreset(int index)
    {
        JsonNode document = JsonField.Tree(_text);
        document["presets"]!.AsArray().RemoveAt(index);
        return WithPresetsOf(document.ToString());
    }

    /// <summary>Half a second of each landmark, as the spikes by which it is placed.</summary>
    public SpikeCode[] CodeLandmarks() => SoundScaling.Codes(Landmarks.Select(landmark => landmark.Settings));

    /// <summary>Interpolates the knobs' positions.</summary>
    internal LandmarkInterpolator Survey() =>
        new([.. Placed().Landmarks.Select(landmark => (landmark.At!.Value, landmark.Settings.Positions))]);

    /// <summary>The landmarks are the same, and need not be placed again.</summary>
    private Landscape WithPresetsOf(string text) => new(Landmarks, Parse(text).Presets, text);
}

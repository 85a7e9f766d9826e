using PadRealtime.Engine;
using PadRealtime.Storage;
using PadRealtime.Textures.Synthesis;

namespace PadRealtime.Textures.Resynthesis;

/// <summary>What a freeze has learnt, and its stored form.</summary>
/// <param name="Model">The loudest channel's texture.</param>
/// <param name="Levels">Each channel's RMS over the loudest's.</param>
internal sealed record FrozenTexture(TextureModel Model, float[] Levels) : IModel
{
    private const string Format = "padrealtime.freeze";
    private const int Version = 1;

    public static ModelKind Kind { get; } = new("frozen sound", Format, Parse);

    /// <exception cref="FormatException">The message names the field or the version at fault.</exception>
    public static FrozenTexture Parse(string json) => JsonField.Read(json, Format, Version, root => new FrozenTexture(
        TextureJson.Read(root["texture"]),
        root["levels"].Items(0, StreamFormat.MaxChannels, level => level.Number(0, 1))));

    public string ToJson() =>
        JsonWriter.Write(Format, Version, json => json.Numbers("levels", Levels).Raw("texture", Model.ToJson()));

    /// <summary>A voice for each channel. With another number of channels than were learnt, all are as loud.</summary>
    /// <param name="layout">The stream's.</param>
    /// <param name="channels">How many the stream has.</param>
    /// <param name="seed">The processor's.</param>
    /// <param name="moment">Gives each freeze its own randomness.</param>
    public TextureVoice[] Voices(SynthesisLayout layout, int channels, long seed, long moment)
    {
        var patch = new TexturePatch(Model, layout);
        return [.. Enumerable.Range(0, channels).Select(
            channel => new TextureVoice(ChannelRandom.For(seed, channel)[moment], patch)
            {
                Level = channels == Levels.Length ? Levels[channel] : 1,
            })];
    }
}

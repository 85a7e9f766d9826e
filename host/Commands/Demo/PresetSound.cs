using PadRealtime.Chains.Setups;
using PadRealtime.Engine;
using PadRealtime.IO;
using PadRealtime.IO.Running;
using PadRealtime.Textures;

namespace PadRealtime.Host.Commands.Demo;

/// <summary>An input that needs no device and no file: the demo's notes, a built-in texture, or silence.</summary>
internal sealed class PresetSound : IAudioSource
{
    public const string Demo = "demo";

    private readonly IAudioSource _clock;
    private readonly TextureGenerator? _texture;
    private readonly float[] _loop = [];
    private int _position;

    /// <param name="choice">A preset, or silence.</param>
    /// <param name="format">The sound's.</param>
    /// <param name="seconds">Its length; null for no end.</param>
    public PresetSound(InputChoice choice, StreamFormat format, double? seconds = null)
    {
        Check(choice);
        _clock =
            AudioInput.Silence(choice.Kind == InputKind.Preset ? choice.Name : choice.Word, format, seconds).Source!;
        if (choice is { Kind: InputKind.Preset, Name: Demo })
        {
            using var demo = new DemoSound(format, seed: 1);
            demo.Read(_loop = new float[demo.Notes.Length * format.Channels]);
        }
        else if (choice.Kind == InputKind.Preset)
        {
            _texture = new TextureGenerator { Preset = { Text = choice.Name } };
            _texture.Prepare(format);
        }
    }

    public static IReadOnlyList<string> Names { get; } = [Demo, .. TextureModel.PresetNames];

    public static StreamFormat UsualFormat => new(48_000, 2);

    public string Name => _clock.Name;

    public StreamFormat Format => _clock.Format;

    public SampleEncoding Encoding => _clock.Encoding;

    public long? Frames => _clock.Frames;

    public bool IsPipe => _clock.IsPipe;

    public bool HasOwnPace => false;

    /// <exception cref="PadException">It names a preset that there is not.</exception>
    public static void Check(InputChoice choice)
    {
        if (choice.Kind == InputKind.Preset && !Names.Contains(choice.Name))
        {
            throw new PadException($"there is no preset input '{choice.Name}', only {string.Join(", ", Names)}");
        }
    }

    public int Read(Span<float> samples)
    {
        samples = samples[..(_clock.Read(samples) * Format.Channels)];
        _texture?.Process(samples);
        for (int i = 0; i < samples.Length && _loop.Length > 0; i++)
        {
            (samples[i], _position) = (_loop[_position], (_position + 1) % _loop.Length);
        }

        return samples.Length / Format.Channels;
    }

    public void Dispose() => _clock.Dispose();
}

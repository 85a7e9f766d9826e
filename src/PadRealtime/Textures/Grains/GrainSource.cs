using System.Buffers.Binary;
using PadRealtime.Engine;
using PadRealtime.Storage;

namespace PadRealtime.Textures.Grains;

/// <summary>The recording that a model with grains holds, in 16 bits under its own peak.</summary>
internal sealed class GrainSource
{
    /// <summary>Half a minute of stereo at 48 kHz fits.</summary>
    public const int MostSeconds = 30, MostSamples = 3_000_000;

    private const double LeastSeconds = 0.4;

    private readonly float _peak;
    private readonly Lazy<GrainIndex> _index;

    public GrainSource(float[][] channels, int sampleRate)
    {
        int frames = Math.Min(channels[0].Length, Math.Min(MostSeconds * sampleRate, MostSamples / channels.Length));
        _peak = Math.Max(1e-9f, channels.Max(channel => channel.Take(frames).Max(Math.Abs)));
        Channels = [.. channels.Select(channel => Array.ConvertAll(channel[..frames], x => Value(Quantise(x), _peak)))];
        (SampleRate, _index) = (sampleRate, new(() => new GrainIndex(this)));
    }

    public int SampleRate { get; }

    /// <summary>One or two.</summary>
    public float[][] Channels { get; }

    public double Seconds => (double)Channels[0].Length / SampleRate;

    /// <summary>Made at its first use, and shared by every player.</summary>
    public GrainIndex Index => _index.Value;

    public static GrainSource Read(JsonField root)
    {
        int rate = root["sample_rate"].Whole(StreamFormat.MinSampleRate, StreamFormat.MaxSampleRate);
        float peak = root["peak"].Number(0, 1e7);
        int least = 2 * (int)(LeastSeconds * rate);
        byte[][] channels = root["channels"].Items(1, 2, channel => channel.Bytes(least, 2 * MostSamples));
        return channels[0].Length != channels[^1].Length
            ? throw new FormatException("grains.channels must be of one length")
            : new GrainSource([.. channels.Select(Samples)], rate);

        float[] Samples(byte[] bytes) => [.. Enumerable.Range(0, bytes.Length / 2)
            .Select(i => Value(BinaryPrimitives.ReadInt16LittleEndian(bytes.AsSpan(2 * i)), peak))];
    }

    public void Write(JsonWriter json) => json.Number("sample_rate", SampleRate).Number("peak", _peak)
        .Raw("channels", $"[\"{string.Join("\", \"", Channels.Select(Bytes).Select(Convert.ToBase64String))}\"]");

    private static float Value(short sample, float peak) => sample / (float)short.MaxValue * peak;

    private short Quantise(float sample) => (short)MathF.Round(sample / _peak * short.MaxValue);

    private byte[] Bytes(float[] channel)
    {
        byte[] bytes = new byte[2 * channel.Length];
        for (int i = 0; i < channel.Length; i++)
        {
            BinaryPrimitives.WriteInt16LittleEndian(bytes.AsSpan(2 * i), Quantise(channel[i]));
        }

        return bytes;
    }
}

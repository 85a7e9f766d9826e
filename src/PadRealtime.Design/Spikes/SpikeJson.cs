using PadRealtime.Engine;
using PadRealtime.Storage;

namespace PadRealtime.Design.Spikes;

/// <summary>The stored form of a <see cref="SpikeCode"/>.</summary>
internal static class SpikeJson
{
    public const string Format = "padrealtime.spikes";

    private const int Version = 1;
    private const double LargestAmplitude = 1e6;

    /// <exception cref="FormatException">The message names the field or the version at fault.</exception>
    public static SpikeCode Read(string json) => JsonField.Read(json, Format, Version, root =>
    {
        int rate = root["sampleRate"].Whole(StreamFormat.MinSampleRate, StreamFormat.MaxSampleRate);
        int frames = root["frames"].Whole(1, SpikeCode.MostSeconds * rate);
        return new SpikeCode(rate, frames, root["spikes"].Items(0, SpikeCode.MostSpikes, spike => new Spike(
            spike["seconds"].Double(-1, SpikeCode.MostSeconds + 1),
            spike["hz"].Number(Gammatone.LowestHertz, Gammatone.HighestHertz),
            spike["amplitude"].Number(-LargestAmplitude, LargestAmplitude))));
    });

    public static string Write(SpikeCode code) => JsonWriter.Write(Format, Version, json => json
        .Number("sampleRate", code.SampleRate)
        .Number("frames", code.Frames)
        .Objects("spikes", code.Spikes, (json, spike) => json
            .Number("seconds", spike.Seconds).Number("hz", spike.Hertz).Number("amplitude", spike.Amplitude)));
}

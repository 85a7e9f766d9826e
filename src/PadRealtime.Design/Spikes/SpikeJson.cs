using PadRealtime.Engine;
using PadRealtime.Storage;
using static System.FormattableString;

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
        int rate = Whole(root, "sampleRate", StreamFormat.MinSampleRate, StreamFormat.MaxSampleRate);
        int frames = Whole(root, "frames", 1, SpikeCode.MostSeconds * rate);
        return new SpikeCode(rate, frames, root["spikes"].Items(0, SpikeCode.MostSpikes, spike => new Spike(
            spike["seconds"].Double(-1, SpikeCode.MostSeconds + 1),
            spike["hz"].Number(Gammatone.LowestHertz, Gammatone.HighestHertz),
            spike["amplitude"].Number(-LargestAmplitude, LargestAmplitude))));
    });

    public static string Write(SpikeCode code) => Invariant($$"""
        {
          "format": "{{Format}}",
          "version": {{Version}},
          "sampleRate": {{code.SampleRate}},
          "frames": {{code.Frames}},
          "spikes": [{{string.Join(',', code.Spikes.Select(Write))}}
          ]
        }

        """);

    private static int Whole(JsonField root, string name, int least, int most) =>
        root[name].Double(least, most) is var value && double.IsInteger(value)
            ? (int)value
            : throw new FormatException($"{name} must be a whole number");

    private static string Write(Spike spike) =>
        Invariant($"\n    {{\"seconds\": {spike.Seconds}, \"hz\": {spike.Hertz}, \"amplitude\": {spike.Amplitude}}}");
}

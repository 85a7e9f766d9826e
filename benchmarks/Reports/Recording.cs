using PadRealtime.IO;
using PadRealtime.IO.Files;

namespace PadRealtime.Benchmarks.Reports;

/// <summary>The first channel of a file, whole.</summary>
internal sealed record Recording(string Name, float[] Samples, int Rate)
{
    public static Recording Load(string path)
    {
        using IAudioSource source = AudioFile.Open(path, Console.Error.WriteLine);
        int channels = source.Format.Channels;
        float[] block = new float[4096 * channels];
        List<float> samples = [];
        for (int frames; (frames = source.Read(block)) > 0;)
        {
            samples.AddRange(Enumerable.Range(0, frames).Select(frame => block[frame * channels]));
        }

        return new Recording(Path.GetFileNameWithoutExtension(path), [.. samples], source.Format.SampleRate);
    }

    public static void Save(string path, float[] samples, int rate)
    {
        using var writer = WavWriter.Create(path, new(rate, 1), SampleEncoding.Pcm16);
        writer.Write(samples);
        writer.Complete();
    }
}

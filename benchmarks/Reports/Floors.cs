using PadRealtime.Denoising.Speech;
using PadRealtime.IO;
using PadRealtime.IO.Files;
using PadRealtime.Spectral;
using PadRealtime.Textures.Synthesis;
using static PadRealtime.Benchmarks.Reports.Timing;

namespace PadRealtime.Benchmarks.Reports;

/// <summary>The CPU seconds that a job's files and FFTs take alone, for mono sound.</summary>
internal static class Floors
{
    private const int Piece = 4096;

    private static readonly StftLayout Frames = new(Rate);
    private static readonly int CarrierFrame = new SynthesisLayout(Rate).Fft.Size;

    public static double Reading(string path) => LeastCpuSeconds(() =>
    {
        using IAudioSource source = AudioFile.Open(path, Console.Error.WriteLine);
        float[] piece = new float[Piece];
        while (source.Read(piece) > 0)
        {
        }
    });

    public static double Writing(string path, float[] sound, SampleEncoding encoding) => LeastCpuSeconds(() =>
    {
        using var writer = WavWriter.Create(path, new(Rate, 1), encoding);
        for (int start = 0; start < sound.Length; start += Piece)
        {
            writer.Write(sound.AsSpan(start, Math.Min(Piece, sound.Length - start)));
        }

        writer.Complete();
    });

    public static double Denoising(int frames) => Transforms(Frames.FftSize, frames / Frames.Hop);

    public static double KeepingSpeech(int frames) =>
        Denoising(frames) + Transforms(PitchComb.Size, frames / Frames.Hop);

    /// <summary>Frames of noise overlap by half.</summary>
    public static double Carriers(int frames) => Transforms(CarrierFrame, 2 * frames / CarrierFrame, analyses: false);

    /// <summary>The input's colour is measured as often as a frame of noise is made.</summary>
    public static double Resynthesis(int frames) => Transforms(CarrierFrame, 2 * frames / CarrierFrame);

    private static double Transforms(int size, int count, bool analyses = true)
    {
        var fft = new RealFft(size);
        float[] input = White(size, seed: 1), output = new float[size];
        float[] re = White(fft.PaddedBins, seed: 2), im = White(fft.PaddedBins, seed: 3);
        return LeastCpuSeconds(() =>
        {
            for (int i = 0; i < count; i++)
            {
                if (analyses)
                {
                    fft.Forward(input, re, im);
                }

                fft.Inverse(re, im, output);
            }
        });
    }
}

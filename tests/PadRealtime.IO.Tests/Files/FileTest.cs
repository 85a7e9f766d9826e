using System.Diagnostics;
using System.Runtime.InteropServices;
using PadRealtime.IO.Files;

namespace PadRealtime.IO.Tests.Files;

/// <summary>A folder of the test's own, and FFmpeg to make its files and to say what they hold.</summary>
public abstract class FileTest : IDisposable
{
    protected string Folder { get; } = Directory.CreateTempSubdirectory("pad-files-").FullName;

    protected List<string> Warnings { get; } = [];

    public void Dispose()
    {
        Directory.Delete(Folder, recursive: true);
        GC.SuppressFinalize(this);
    }

    protected static byte[] Run(string program, params string[] arguments)
    {
        using Process process = Process.Start(
            new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true })!;
        Task<string> errors = process.StandardError.ReadToEndAsync();
        using var output = new MemoryStream();
        process.StandardOutput.BaseStream.CopyTo(output);
        process.WaitForExit();
        Assert.True(process.ExitCode == 0, $"{program} failed: {errors.Result}");
        return output.ToArray();
    }

    protected static byte[] Ffmpeg(params string[] arguments) =>
        Run("ffmpeg", ["-nostdin", "-v", "error", .. arguments]);

    /// <summary>FFmpeg's arguments for a tone in each channel, with bursts of noise to force short blocks.</summary>
    protected static string[] Sound(int rate, int channels, double seconds)
    {
        IEnumerable<string> signals = Enumerable.Range(0, channels).Select(
            c => $@"0.3*sin(2*PI*{200 + (170 * c)}*t)+0.3*(random({c})-0.5)*lt(mod(t\,0.21)\,0.03)");
        return ["-f", "lavfi", "-i", $"aevalsrc={string.Join('|', signals)}:s={rate}:d={seconds}"];
    }

    protected static float[] DecodeWithFfmpeg(string path) =>
        MemoryMarshal.Cast<byte, float>(Ffmpeg("-i", path, "-f", "f32le", "-")).ToArray();

    protected static void AssertClose(ReadOnlySpan<float> expected, ReadOnlySpan<float> actual, double tolerance)
    {
        Assert.Equal(expected.Length, actual.Length);
        float worst = 0;
        for (int i = 0; i < expected.Length; i++)
        {
            worst = Math.Max(worst, Math.Abs(expected[i] - actual[i]));
        }

        Assert.InRange(worst, 0, tolerance);
    }

    /// <summary>Checks that an action fails with one line that starts with the name and holds the cause.</summary>
    protected static void AssertRefused(string name, string cause, Action action)
    {
        string message = Assert.Throws<PadException>(action).Message;
        Assert.StartsWith($"{name}: ", message, StringComparison.Ordinal);
        Assert.Contains(cause, message, StringComparison.Ordinal);
        Assert.DoesNotContain('\n', message);
    }

    private protected static float[] Drain(IAudioSource source)
    {
        using (source)
        {
            List<float> samples = [];
            float[] block = new float[1001]; // Not a whole number of frames or vectors.
            while (source.Read(block) is > 0 and int frames)
            {
                samples.AddRange(block.AsSpan(0, frames * source.Format.Channels));
            }

            Assert.Equal(0, source.Read(block));
            return [.. samples];
        }
    }

    protected string PathOf(string name) => Path.Join(Folder, name);

    protected string Save(byte[] bytes, string name = "saved.bin")
    {
        File.WriteAllBytes(PathOf(name), bytes);
        return PathOf(name);
    }

    /// <summary>Makes a file with FFmpeg. Its name gives no hint of its format.</summary>
    protected string Encode(string options, int rate = 44_100, int channels = 2, double seconds = 0.5)
    {
        string path = PathOf($"{Guid.NewGuid():N}.bin");
        Ffmpeg([.. Sound(rate, channels, seconds), .. options.Split(' '), path]);
        return path;
    }

    protected float[] Read(string path) => Drain(AudioFile.Open(path, Warnings.Add));

    protected float[] ReadPiped(byte[] bytes) =>
        Drain(AudioFile.OpenPipe(new FakePipe(bytes.Chunk(7).Select(piece => piece.AsMemory())), "pipe", Warnings.Add));
}

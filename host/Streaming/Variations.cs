using PadRealtime.Engine;
using PadRealtime.Host.Options;
using PadRealtime.IO;
using PadRealtime.IO.Files;

namespace PadRealtime.Host.Streaming;

/// <summary>Numbered files of one generated sound, each with the next seed.</summary>
internal static class Variations
{
    public const int Most = 1000;

    public static bool IsFolder(string? output) => Directory.Exists(output) || Path.EndsInDirectorySeparator(output);

    /// <param name="output">A file's name to put the numbers in, or a folder for files named after the model.</param>
    /// <param name="model">Its name or its path.</param>
    /// <param name="count">How many.</param>
    /// <param name="seed">Its value is the first file's.</param>
    /// <param name="write">Writes one file.</param>
    public static void Write(string output, string model, int count, Parameter seed, Action<string> write)
    {
        UsageException.ThrowIf(
            DeviceName.IsSpeaker(output, out _) || OutputFile.IsStandardOutput(output),
            "--count writes numbered files, so -o must name a file or a folder");
        if (IsFolder(output))
        {
            try
            {
                Directory.CreateDirectory(output);
            }
            catch (Exception error) when (error.IsFileError())
            {
                throw new PadException($"{output}: the folder cannot be made: {error.Message}", error);
            }

            output = Path.Join(output, $"{Path.GetFileNameWithoutExtension(model)}.wav");
        }

        (string extension, double first) = (Path.GetExtension(output), seed.Value);
        for (int i = 0; i < count; i++)
        {
            seed.Value = (first + i) % (seed.Maximum + 1);
            write($"{output[..^extension.Length]}-{$"{i + 1}".PadLeft($"{count}".Length, '0')}{extension}");
        }
    }
}

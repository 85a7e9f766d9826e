using PadRealtime.Host.Options;
using PadRealtime.IO;
using PadRealtime.IO.Files;
using PadRealtime.IO.Running;

namespace PadRealtime.Host.Streaming;

/// <summary>Where each of many files' results goes, and what it may replace there.</summary>
internal static class BatchPlan
{
    /// <summary>Refuses, before any work, a plan in which a result would replace an input or another result.</summary>
    /// <param name="inputs">The files.</param>
    /// <param name="folder">Where the results go, each under its input's name.</param>
    /// <param name="extension">Theirs; null for each input's own.</param>
    /// <param name="spare">One more file that must not be replaced.</param>
    public static (string Input, string Output)[] Make(
        string[] inputs, string? folder, string? extension, string? spare)
    {
        UsageException.ThrowIf(
            folder is null or "-" || DeviceName.IsSpeaker(folder, out _) || File.Exists(folder)
                || (AudioOutput.IsSoundName(folder) && !Directory.Exists(folder)),
            $"-o {folder}: several files need a folder");
        (string Input, string Output)[] jobs = Array.ConvertAll(inputs, input => (input, Path.Combine(
            folder!, extension is null
                ? Path.GetFileName(input)
                : $"{Path.GetFileNameWithoutExtension(input)}.{extension}")));

        // Many file systems ignore case.
        Dictionary<string, string> sources = new(StringComparer.OrdinalIgnoreCase);
        foreach ((string input, string output) in jobs)
        {
            UsageException.ThrowIf(
                !sources.TryAdd(output, input), $"{sources[output]} and {input} would both be written to {output}");
            UsageException.ThrowIf(
                OutputFile.IsSameFile(input, output) || (spare is not null && OutputFile.IsSameFile(spare, output)),
                $"-o {folder}: that would overwrite {output}, which is an input; name another folder");
            if (AudioOutput.ProblemWith(output) is { } problem)
            {
                throw new UsageException($"{output}: {problem}");
            }
        }

        return jobs;
    }

    /// <summary>Nobody named the file that is there, so it may be replaced only if it is an earlier result.</summary>
    public static void SpareOriginal(AudioInput input, string output)
    {
        if (File.Exists(output) && new FileInfo(output).Length > 0 && !AudioOutput.IsEarlierResult(input, output))
        {
            throw new PadException($"{output} is left as it was, since it may be an original; to replace it with "
                + $"the result of {input.Name}, name it with -o or remove it");
        }
    }
}

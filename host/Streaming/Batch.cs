using System.Collections.Concurrent;
using PadRealtime.Engine;
using PadRealtime.Host.Options;
using PadRealtime.Host.Terminal;
using PadRealtime.IO;
using PadRealtime.IO.Files;
using PadRealtime.IO.Running;

namespace PadRealtime.Host.Streaming;

/// <summary>
/// Many files into one folder, a file to a core. One that fails is reported and does not stop the rest.
/// </summary>
internal sealed class Batch : IView
{
    private readonly (string Input, string Output)[] _jobs;
    private readonly string _folder;
    private readonly RunOptions _options;
    private int _written, _failed;

    /// <summary>Refuses, before any work, a plan in which a result would replace an input or another result.</summary>
    /// <param name="inputs">The files.</param>
    /// <param name="folder">Where the results go, each under its input's name with <c>.wav</c>.</param>
    /// <param name="settings">How each file runs.</param>
    /// <param name="spare">One more file that must not be replaced.</param>
    public Batch(string[] inputs, string folder, StreamSettings settings, string? spare)
    {
        UsageException.ThrowIf(
            folder == "-" || DeviceName.IsSpeaker(folder, out _) || File.Exists(folder)
                || (folder.EndsWith(".wav", StringComparison.OrdinalIgnoreCase) && !Directory.Exists(folder)),
            $"-o {folder}: several files need a folder");
        UsageException.ThrowIf(
            settings.Paced || settings.StatisticsPath is not null, "--osc-listen and --stats are for a single stream");

        _folder = folder;
        _options = new RunOptions { BlockFrames = settings.BlockFrames, Seconds = settings.Seconds };
        _jobs = [.. inputs.Select(input => (input, Path.Combine(folder, ResultName(input))))];

        // Many file systems ignore case.
        Dictionary<string, string> sources = new(StringComparer.OrdinalIgnoreCase);
        foreach ((string input, string output) in _jobs)
        {
            UsageException.ThrowIf(
                !sources.TryAdd(output, input), $"{sources[output]} and {input} would both be written to {output}");
            UsageException.ThrowIf(
                OutputFile.IsSameFile(input, output) || (spare is not null && OutputFile.IsSameFile(spare, output)),
                $"-o {folder}: that would overwrite {output}, which is an input; name another folder");
        }
    }

    public static bool IsWanted(string[] inputs, string? output) => inputs.Length > 1
        || Path.EndsInDirectorySeparator(output)
        || (Directory.Exists(output) && output != "-" && !DeviceName.IsSpeaker(output, out _));

    public void Run(Func<Processor> createProcessor, Screen screen)
    {
        try
        {
            Directory.CreateDirectory(_folder);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new PadException($"{_folder}: the folder cannot be made: {error.Message}", error);
        }

        using var interruption = new Interruption();
        screen.Show(this);
        Parallel.ForEach(
            Partitioner.Create(_jobs, EnumerablePartitionerOptions.NoBuffering),
            new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount },
            job => Attempt(job.Input, job.Output, createProcessor(), screen, interruption.Token));
        screen.Show(null);

        string outcome = $"{_written} of {_jobs.Length} files written to {_folder}";
        if (_written < _jobs.Length)
        {
            string cause = _written + _failed < _jobs.Length ? "interrupted" : $"{_failed} failed";
            throw new PadException($"{cause}; {outcome}");
        }

        screen.Say(outcome);
    }

    public IEnumerable<Line> Draw(int width)
    {
        string count = $"{Describe()}  ";
        yield return new Line().Add(count).AddBar((double)(_written + _failed) / _jobs.Length, width - count.Length);
    }

    public string Describe() => $"{_written + _failed} of {_jobs.Length} files";

    private static string ResultName(string input) => $"{Path.GetFileNameWithoutExtension(input)}.wav";

    private void Attempt(
        string input, string output, Processor processor, Screen screen, CancellationToken cancellation)
    {
        try
        {
            cancellation.ThrowIfCancellationRequested();
            using IAudioSource source = AudioFile.Open(input, screen.Warn);
            processor.Prepare(source.Format);
            using var runner = new Runner(source, processor, _options with { Notify = screen.Warn });
            var wav = WavWriter.Create(output, source.Format, source.Encoding);
            runner.Sink = wav;
            runner.Run(cancellation);
            screen.WarnOf(wav.ClippedSamples, "sample", $"of {output} clipped at full scale");
            Interlocked.Increment(ref _written);
        }
        catch (PadException failure)
        {
            screen.Warn(failure.Message);
            Interlocked.Increment(ref _failed);
        }
        catch (OperationCanceledException)
        {
            // The outcome says so.
        }
    }
}

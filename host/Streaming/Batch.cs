using System.Collections.Concurrent;
using PadRealtime.Engine;
using PadRealtime.Host.Denoising;
using PadRealtime.Host.Options;
using PadRealtime.Host.Repairing;
using PadRealtime.Host.Terminal;
using PadRealtime.IO;
using PadRealtime.IO.Files;
using PadRealtime.IO.Running;
using PadRealtime.Repair;
using PadRealtime.Textures;

namespace PadRealtime.Host.Streaming;

/// <summary>
/// Many files into one folder, a file to a core. One that fails is reported and does not stop the rest.
/// </summary>
internal sealed class Batch : IView
{
    private readonly (string Input, string Output)[] _jobs;
    private readonly string _folder;
    private readonly StreamSettings _settings;
    private readonly int? _track;
    private int _written, _failed;

    /// <param name="inputs">The files, and the sound track to take from each.</param>
    /// <param name="folder">Where the results go.</param>
    /// <param name="settings">How each file runs.</param>
    /// <param name="spare">One more file that must not be replaced.</param>
    public Batch((string[] Files, int? Track) inputs, string? folder, StreamSettings settings, string? spare = null)
    {
        UsageException.ThrowIf(
            settings.Paced || settings.StatisticsPath is not null, "OSC and --stats are for a single stream");
        _jobs = BatchPlan.Make(inputs.Files, folder, settings.Sound.Extension, spare);
        (_folder, _settings, _track) = (folder!, settings, inputs.Track);
    }

    public void Run(Func<Input, Chain> createChain, Screen screen)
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
            job => Attempt(job.Input, job.Output, createChain, screen, interruption.Token));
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

    private void Attempt(
        string path, string output, Func<Input, Chain> createChain, Screen screen, CancellationToken cancellation)
    {
        try
        {
            cancellation.ThrowIfCancellationRequested();
            using var input = Input.Open(path, _track, screen.Warn);
            BatchPlan.SpareOriginal(input, output);
            Chain chain = createChain(input);
            FilePreview.Prime(input, chain.Stages);
            chain.Prepare(input.Format);
            using Runner runner = input.CreateRunner(
                chain,
                new() { BlockFrames = _settings.BlockFrames, Seconds = _settings.Seconds, Notify = screen.Warn });
            ChangeLog[] repairs =
                [.. chain.Stages.OfType<Repairer>()
                    .Select(stage => new ChangeLog(stage, screen) { ShowsEach = false })];
            runner.Taps.AddRange(
                [.. repairs, .. chain.Stages.OfType<Resynthesiser>().Select(stage => new Worker(stage.Work))]);
            var sound = new SoundOutput(input, OutputFile.Create(output), _settings, screen, cancellation);
            runner.Sink = sound;
            runner.Run(cancellation);

            sound.Report("--float has room for the peaks");
            Array.ForEach(repairs, log => log.Summarise($"{path}: "));
            if (chain.Stages.Any(stage => stage is ChannelWatch { AreUnrelated: true }))
            {
                screen.Say($"{path}: {ChannelWatch.Advice}");
            }

            Interlocked.Increment(ref _written);
        }
        catch (Exception failure) when (failure is PadException or UsageException)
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

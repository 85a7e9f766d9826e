using System.Collections.Concurrent;
using PadRealtime.Engine;
using PadRealtime.Host.Options;
using PadRealtime.Host.Terminal;
using PadRealtime.IO;
using PadRealtime.IO.Running;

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
        _jobs = BatchPlan.Make(inputs.Files, folder, settings.Extension, spare);
        (_folder, _settings, _track) = (folder!, settings, inputs.Track);
    }

    /// <param name="createChain">Makes a file's chain.</param>
    /// <param name="screen">Shows the progress.</param>
    /// <param name="attach">Adds reports to a file's session.</param>
    public void Run(Func<AudioInput, Chain> createChain, Screen screen, Action<Session>? attach = null)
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
            job => Attempt(job.Input, job.Output, createChain, attach, screen, interruption));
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
        string path,
        string output,
        Func<AudioInput, Chain> createChain,
        Action<Session>? attach,
        Screen screen,
        Interruption interruption)
    {
        try
        {
            interruption.Token.ThrowIfCancellationRequested();
            using var input = AudioInput.Open(path, screen.Warn, _track);
            BatchPlan.SpareOriginal(input, output);
            using var session = new Session(input, createChain(input), _settings, screen, interruption)
            {
                ClippingAdvice = FloatOption.Advice,
            };
            attach?.Invoke(session);
            session.SendAudioTo(output);
            session.Run();
            session.Reports.ForEach(report => report.Summarise(screen, $"{path}: "));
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

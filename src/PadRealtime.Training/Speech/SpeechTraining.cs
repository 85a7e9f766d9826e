using System.Diagnostics;
using static TorchSharp.torch;

namespace PadRealtime.Training.Speech;

/// <summary>
/// Trains the speech prior on mixtures made afresh for each step. A run that stops goes on where it was. The matrices
/// are too small to share between threads, so each core works on a batch of its own, and none waits for another.
/// </summary>
internal sealed class SpeechTraining(Corpus corpus, string work, int steps, Model start)
{
    private const double TopRate = 2e-3;
    private const int WarmUp = 100, BatchesPerStep = 2, CheckpointSteps = 100, HeldOutBatches = 12;

    private readonly Lock _lock = new();
    private readonly Loss _loss = new();
    private readonly Optimiser _optimiser = new(start);
    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly Tensor _seen = zeros(Loss.Names.Length);
    private Batch[] _heldOut = [];
    private Tensor[] _gradients = [];
    private int _batches;

    private string Checkpoint => Path.Combine(work, "checkpoint");

    public void Run()
    {
        if (File.Exists(Checkpoint))
        {
            _optimiser.Load(Checkpoint);
        }

        var strangers = new Audience(corpus.HeldOut, new NoiseStock(corpus.HeldOut, seed: 0), seed: int.MaxValue);
        _heldOut =
            [.. Enumerable.Range(0, HeldOutBatches).Select(_ => strangers.Fill(new Batch(judgesOddFrames: false)))];
        using (var model = new Model())
        {
            _optimiser.CopyTo(model);
            Console.WriteLine($"step {_optimiser.Steps}: held out: {Describe(Validate(model))}");
        }

        (Sounds sounds, int seed) = (corpus.Training, Random.Shared.Next(1 << 24));
        Parallel.For(0, Environment.ProcessorCount, core => Learn(sounds, seed + core));
    }

    /// <summary>Several audiences take turns, or one scene would push the same way for five steps in a row.</summary>
    private void Learn(Sounds sounds, int seed)
    {
        const int Turns = 5;
        var noises = new NoiseStock(sounds, ~seed);
        Audience[] audiences =
            [.. Enumerable.Range(Turns * seed, Turns).Select(own => new Audience(sounds, noises, own))];
        set_num_threads(1);
        using var model = new Model();
        Batch[] batches = [new(judgesOddFrames: false), new(judgesOddFrames: true)];
        Tensor[][] states = [.. audiences.Select(_ => Model.Blank(Batch.Rows))];
        for (int i = 0; _optimiser.Steps < steps; i++)
        {
            using IDisposable scope = NewDisposeScope();
            Batch batch = audiences[i % Turns].Fill(batches[i % 2]);
            lock (_lock)
            {
                _optimiser.CopyTo(model);
            }

            model.zero_grad();
            Tensor terms = Judge(model, batch, states[i % Turns]);
            _loss.Total(terms).backward();
            lock (_lock)
            {
                Gather(model, terms);
            }
        }
    }

    private void Gather(Model model, Tensor terms)
    {
        if (_gradients.Length == 0)
        {
            _gradients = [.. model.parameters().Select(each => zeros(each.shape).DetachFromDisposeScope())];
        }

        _seen.add_(terms.detach());
        foreach ((Tensor sum, Tensor parameter) in _gradients.Zip(model.parameters()))
        {
            sum.add_(parameter.grad!);
        }

        if (++_batches % BatchesPerStep != 0 || _optimiser.Steps == steps)
        {
            return;
        }

        _optimiser.Step(_gradients, Rate(_optimiser.Steps));
        Array.ForEach(_gradients, sum => sum.zero_());
        if (_optimiser.Steps % CheckpointSteps == 0 || _optimiser.Steps == steps)
        {
            _optimiser.Save(Checkpoint);
            _optimiser.CopyTo(model);
            Export.Write(model, work);
            Console.WriteLine($"step {_optimiser.Steps}, {_clock.Elapsed.TotalSeconds:F0} s: "
                + $"{Describe(_seen / _batches)}; held out: {Describe(Validate(model))}");
            _seen.zero_();
            _batches = 0;
        }
    }

    /// <summary>Level for the first third, then straight down to nothing.</summary>
    private double Rate(int step) =>
        TopRate * Math.Min(Math.Min((step + 1.0) / WarmUp, 1), 1.5 * (steps - step) / steps);

    private Tensor Judge(Model model, Batch batch, Tensor[] state)
    {
        (Tensor gains, Tensor voice) =
            model.Run(batch.Inputs, batch.Cues, batch.JudgesOddFrames, state, batch.Continues);
        return _loss.Terms(batch, gains, voice);
    }

    private Tensor Validate(Model model)
    {
        using IDisposable untracked = no_grad();
        Tensor[] state = Model.Blank(Batch.Rows);
        Tensor sum = zeros(Loss.Names.Length);
        foreach (Batch batch in _heldOut)
        {
            using IDisposable scope = NewDisposeScope();
            sum.add_(Judge(model, batch, state));
        }

        return sum / _heldOut.Length;
    }

    private string Describe(Tensor terms) => $"loss {_loss.Total(terms).item<float>():F3} ("
        + string.Join(", ", Loss.Names.Zip(terms.data<float>(), (name, value) => $"{name} {value:F3}")) + ")";
}

namespace PadRealtime.Engine;

/// <summary>Processors in series, as one processor.</summary>
public sealed class Chain : Processor
{
    private readonly Processor[] _stages;

    /// <summary>Joins the stages in the order that sound passes through them.</summary>
    /// <exception cref="ArgumentException">One processor is given twice.</exception>
    public Chain(params IEnumerable<Processor> stages)
        : base("chain", "Runs processors in series.")
    {
        _stages = [.. stages];
        if (_stages.Distinct().Count() != _stages.Length)
        {
            throw new ArgumentException("A processor holds one stream, so it can be in a chain once.", nameof(stages));
        }
    }

    /// <summary>The stages, first to last.</summary>
    public IReadOnlyList<Processor> Stages => _stages;

    /// <inheritdoc/>
    public override int Tail => (int)Math.Min(Endless, _stages.Sum(stage => (long)stage.Tail));

    /// <inheritdoc/>
    public override bool IsRealTime => Array.TrueForAll(_stages, stage => stage.IsRealTime);

    /// <inheritdoc/>
    public override bool HasWork => Array.Exists(_stages, stage => stage.HasWork);

    /// <inheritdoc/>
    public override void Work() => Array.ForEach(_stages, stage => stage.Work());

    internal override void EndSourceAt(long length)
    {
        base.EndSourceAt(length);
        foreach (Processor stage in _stages)
        {
            stage.EndSourceAt(length);
        }
    }

    /// <inheritdoc/>
    protected override int OnPrepare()
    {
        int latency = 0;
        foreach (Processor stage in _stages)
        {
            stage.Prepare(Format, upstreamLatency: latency - (int)Position);
            latency += stage.Latency;
        }

        return latency;
    }

    /// <inheritdoc/>
    protected override void OnReset()
    {
        foreach (Processor stage in _stages)
        {
            stage.Reset();
        }
    }

    /// <inheritdoc/>
    protected override void OnProcess(Span<float> samples)
    {
        foreach (Processor stage in _stages)
        {
            stage.Process(samples);
        }
    }
}

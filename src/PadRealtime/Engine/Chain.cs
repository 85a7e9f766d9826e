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

    internal override void EndSourceAt(long length)
    {
        base.EndSourceAt(length);
        foreach (Processor stage in _stages)
        {
            stage.EndSourceAt(length);
        }
    }

    private protected override int OnPrepare()
    {
        int latency = 0;
        foreach (Processor stage in _stages)
        {
            stage.Prepare(Format, upstreamLatency: latency - (int)Position);
            latency += stage.Latency;
        }

        return latency;
    }

    private protected override void OnProcess(Span<float> samples)
    {
        foreach (Processor stage in _stages)
        {
            stage.Process(samples);
        }
    }
}

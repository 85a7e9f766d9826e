namespace PadRealtime.StateSpace;

/// <summary>
/// A <see cref="BlockFilter"/> run over a recording, which can then be visited backwards. Keeping every covariance
/// would fill the memory, so it keeps one in √T and works out each stretch again when it is needed.
/// </summary>
internal sealed class ForwardPass
{
    private readonly float[] _samples;
    private readonly double[]? _weights;
    private readonly List<BlockFilter> _checkpoints = [];
    private readonly int _stretch;

    /// <param name="model">The prior.</param>
    /// <param name="samples">Those that are not finite are missing.</param>
    /// <param name="weights">Every block's weight at each sample in turn; null for a plain sum.</param>
    public ForwardPass(BlockModel model, ReadOnlySpan<float> samples, double[]? weights = null)
    {
        (Model, _samples, _weights, _stretch) = (model, [.. samples], weights, 1 + (int)Math.Sqrt(samples.Length));
        var filter = new BlockFilter(model);
        for (int t = 0; t < Length; t++)
        {
            if (t % _stretch == 0)
            {
                _checkpoints.Add(new BlockFilter(model));
                _checkpoints[^1].CopyFrom(filter);
            }

            Step(filter, t);
            LogLikelihood += filter.LogLikelihood;
        }
    }

    public BlockModel Model { get; }

    public int Length => _samples.Length;

    public double LogLikelihood { get; }

    public ReadOnlySpan<double> WeightsAt(int t) =>
        _weights is null ? Model.Ones : _weights.AsSpan(t * Model.Blocks.Length, Model.Blocks.Length);

    /// <summary>The filter at each sample from the last to the first, having observed it but not corrected.</summary>
    public IEnumerable<(int Time, BlockFilter Filter)> Backwards()
    {
        BlockFilter[] filters = [.. Enumerable.Range(0, _stretch).Select(_ => new BlockFilter(Model))];
        var runner = new BlockFilter(Model);
        for (int checkpoint = _checkpoints.Count - 1; checkpoint >= 0; checkpoint--)
        {
            int first = checkpoint * _stretch, count = Math.Min(_stretch, Length - first);
            runner.CopyFrom(_checkpoints[checkpoint]);
            for (int i = 0; i < count; i++)
            {
                filters[i].CopyFrom(runner);
                Step(runner, first + i);
            }

            for (int i = count - 1; i >= 0; i--)
            {
                filters[i].Observe(_samples[first + i], WeightsAt(first + i));
                yield return (first + i, filters[i]);
            }
        }
    }

    private void Step(BlockFilter filter, int t)
    {
        filter.Observe(_samples[t], WeightsAt(t));
        filter.Correct();
        filter.Predict();
    }
}

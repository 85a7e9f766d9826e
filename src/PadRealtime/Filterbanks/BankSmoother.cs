using PadRealtime.StateSpace;

namespace PadRealtime.Filterbanks;

/// <summary>
/// Exact fixed-lag smoothing with a <see cref="ProbabilisticBank"/>, a sample at a time. It allocates nothing once
/// built, and one thread may use it at a time.
/// </summary>
public sealed class BankSmoother
{
    private const int LongestLag = 1 << 14;

    private readonly BlockModel _model;

    // The message must meet the covariance from a lag ago. A second filter finds that again, which beats storing them.
    private readonly BlockFilter _leading, _trailing;
    private readonly BackwardMessage _message;
    private readonly (float Sample, double Innovation, double Precision, double[] Link)[] _recent;
    private long _count;

    /// <summary>Starts a stream.</summary>
    /// <param name="bank">The prior.</param>
    /// <param name="lag">How many later samples each result has seen: 0 to 16,384.</param>
    /// <exception cref="ArgumentException">The bank is null, or the lag is out of range.</exception>
    public BankSmoother(ProbabilisticBank bank, int lag)
    {
        ArgumentNullException.ThrowIfNull(bank);
        ArgumentOutOfRangeException.ThrowIfNegative(lag);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(lag, LongestLag);
        (_model, _leading, _trailing, _message) = (bank.Model, new(bank.Model), new(bank.Model), new(bank.Model));
        _recent = [.. Enumerable.Range(0, lag + 1).Select(_ => (0f, 0.0, 0.0, new double[bank.Model.Size]))];
    }

    /// <summary>Takes a sample, and gives the bands' posterior means a lag earlier: zeros, at first.</summary>
    /// <param name="sample">Missing if it is not finite. A lag's worth of those brings out the end of a sound.</param>
    /// <param name="bands">Has one place for each band.</param>
    /// <exception cref="ArgumentException">It has more or fewer.</exception>
    public void Next(float sample, Span<double> bands)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(bands.Length, _model.Blocks.Length, nameof(bands));
        ref var newest = ref _recent[_count % _recent.Length];
        _leading.Observe(sample, _model.Ones);
        _leading.Link.CopyTo(newest.Link, 0);
        newest = (sample, _leading.Innovation, _leading.Precision, newest.Link);
        _leading.Correct();
        _leading.Predict();
        long oldest = ++_count - _recent.Length;
        if (oldest < 0)
        {
            bands.Clear();
            return;
        }

        _message.Clear();
        for (long t = _count - 1; t >= oldest; t--)
        {
            (_, double innovation, double precision, double[] link) = _recent[t % _recent.Length];
            _message.Absorb(link, innovation, precision, _model.Ones);
        }

        for (int d = 0; d < bands.Length; d++)
        {
            bands[d] = _message.Mean(_trailing, d);
        }

        _trailing.Observe(_recent[oldest % _recent.Length].Sample, _model.Ones);
        _trailing.Correct();
        _trailing.Predict();
    }
}

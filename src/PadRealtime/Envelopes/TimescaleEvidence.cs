using PadRealtime.StateSpace;
using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Envelopes;

/// <summary>
/// The likelihood of the recent input under each of a ladder of time-scales, from the prediction errors of one Kalman
/// filter for each.
/// </summary>
internal sealed class TimescaleEvidence
{
    public const int Candidates = 9;

    /// <summary>The shortest candidate, in hops. The others follow at octaves.</summary>
    private const double Shortest = 4;

    /// <summary>
    /// Hops are pooled until they hold this many independent samples. Successive pools are then independent and their
    /// logarithms near Gaussian; otherwise the shortest time-scale would win by predicting the carrier.
    /// </summary>
    private const float PoolSize = 8;

    /// <summary>
    /// A squared, normalised error beyond this is a step: it costs this much, and the filter restarts.
    /// </summary>
    private const float StepCost = 25;

    /// <summary>Evidence fades over this many time-scales, and at least two seconds.</summary>
    private const double Memory = 20;

    private readonly Matern52[] _models = new Matern52[Candidates];
    private readonly MaternFilter[] _filters = new MaternFilter[Candidates];
    private readonly Floats[] _logLikelihoods = new Floats[Candidates];
    private readonly Mask _bands;
    private Floats _pooledPower, _pooledCount;
    private Mask _started;

    /// <param name="bands">How many lanes hold real bands.</param>
    public TimescaleEvidence(int bands)
    {
        _bands = Vector.LessThan(Mask.Indices, new Mask(bands));
        for (int i = 0; i < Candidates; i++)
        {
            _models[i] = Matern52.Matching(Shortest * (1 << i));
        }
    }

    /// <summary>
    /// The time-scale, in hops, at the peak of a parabola through the best candidate and its neighbours.
    /// </summary>
    public static double Peak(ReadOnlySpan<float> logLikelihoods)
    {
        int best = 0;
        for (int i = 1; i < Candidates; i++)
        {
            best = logLikelihoods[i] > logLikelihoods[best] ? i : best;
        }

        double octaves = best;
        if (best is > 0 and < Candidates - 1)
        {
            double below = logLikelihoods[best] - logLikelihoods[best - 1];
            double above = logLikelihoods[best] - logLikelihoods[best + 1];
            octaves += 0.5 * (below - above) / (below + above);
        }

        return Shortest * Math.Pow(2, octaves);
    }

    /// <summary>A weak preference for one time-scale, which decides until there is evidence.</summary>
    public static void Prefer(double hops, Span<float> logLikelihoods)
    {
        for (int i = 0; i < Candidates; i++)
        {
            float octaves = i - (float)Math.Log2(hops / Shortest);
            logLikelihoods[i] = -0.1f * octaves * octaves;
        }
    }

    public void Reset()
    {
        Clear(_filters, _logLikelihoods);
        (_pooledPower, _pooledCount, _started) = (default, default, default);
    }

    public void AddTo(Span<float> logLikelihoods)
    {
        for (int i = 0; i < Candidates; i++)
        {
            logLikelihoods[i] += Vector.Sum(Where(_bands, _logLikelihoods[i]));
        }
    }

    public void Step(in Observation hop, EnvelopeFilter prior, double timescale)
    {
        Floats count = Min(hop.Count, prior.SingleHopCount);
        _pooledPower = MulAdd(count, hop.Power, _pooledPower);
        _pooledCount += count;
        Mask full = Vector.GreaterThanOrEqual(_pooledCount, All(PoolSize));
        Floats pooled = Max(_pooledCount, All(PoolSize));
        Floats value = (Log(Max(_pooledPower / pooled, All(PowerMeter.Floor))) + (Floats.One / pooled)) * 0.5f;
        Floats uncertainty = All(0.5f) / (pooled - Floats.One);
        Floats precision = Where(full, Floats.One / uncertainty);
        bool noisy = hop.Noise != Floats.Zero;
        float retained = 1 - (float)(1 / Math.Max(2000, Memory * timescale));

        for (int i = 0; i < Candidates; i++)
        {
            ref MaternFilter filter = ref _filters[i];
            filter.Predict(_models[i], prior.Level, prior.Variance);
            Floats expected = filter.M0, slope = Floats.One;
            if (noisy)
            {
                Floats signal = Exp(filter.M0 * 2);
                (expected, slope) = (Log(signal + hop.Noise) * 0.5f, Max(signal / (signal + hop.Noise), All(1e-3f)));
            }

            Floats error = value - expected, spread = MulAdd(slope * slope, filter.P00, uncertainty);
            Floats cost = error * error / spread;
            Floats surprise = Min(cost, All(StepCost)) + Log(spread / uncertainty);
            _logLikelihoods[i] = Flush((_logLikelihoods[i] * retained) - Where(full & _started, surprise * 0.5f));
            filter.Update(filter.Weigh(precision * slope * error, precision * slope * slope));

            Mask stepped = full & (Vector.GreaterThan(cost, All(StepCost)) | ~_started);
            if (stepped != Mask.Zero)
            {
                filter.Restart(stepped, value, uncertainty, prior.Level, prior.Variance);
            }
        }

        _started |= full;
        _pooledPower = Where(~full, _pooledPower);
        _pooledCount = Where(~full, _pooledCount);
    }
}

using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Envelopes.GpPad;

/// <summary>
/// The <c>gppad</c> method. Hops are divided by the carrier's scale and pooled into the cells of a
/// <see cref="SlidingMap"/>. Every few hops one Newton step yields one more node of the envelope, and cubic segments
/// join the nodes, so the output has no seams.
/// </summary>
internal sealed class GpPadSmoother : IEnvelopeSmoother
{
    /// <summary>The prior mean of x: natural envelopes are sparse, so only their peaks reach the linear part.</summary>
    internal const float Mean = -4.5f;

    /// <summary>ln softplus(Mean).</summary>
    private const float LogOfMeanEnvelope = -4.505529f;

    /// <summary>
    /// x gets more variance than log amplitude has: softplus flattens it, and the kernel forgives little.
    /// </summary>
    private const float VarianceOverLog = 2;

    private const double CellsPerTimescale = 5;

    /// <summary>In time-scales, when the lag allows it.</summary>
    private const double NodeSpacing = 0.3;

    /// <summary>In hops. A longer step between nodes would waste lag and save little work.</summary>
    private const int LongestStride = 8;

    /// <summary>Sound more time-scales ahead than this says nothing, so a longer lag is only a delay.</summary>
    private const double Horizon = 5;

    /// <summary>In hops, more than any band's filter delays it.</summary>
    private const int LongestDelay = 24;

    /// <summary>How far the envelope may pass the causal filter's recent peak: 2 dB.</summary>
    private const float Overshoot = 0.25f;

    private readonly SlidingMap _map = new(Mean);
    private readonly int _lag, _longestStride, _wrap;
    private readonly (int Hops, Mask Lanes)[] _delays;

    // Recent hops: their place in time-scales, the log of their scale, and the estimates waiting for their turn.
    private readonly double[] _times;
    private readonly Floats[] _logScales;
    private readonly LogEnvelope[] _estimates;

    private CarrierScale _scale;
    private Floats _peak, _earlierPeak;
    private int _peakHops;
    private Floats _cellPower, _cellCount, _cellNoise;
    private double _cellTimes, _time;
    private int _cellHops;
    private long _now, _estimated;
    private Node _node;

    /// <param name="lag">In hops.</param>
    /// <param name="delays">Hops by which each band's filter delays it. They are taken out of its lag.</param>
    public GpPadSmoother(int lag, Floats delays)
    {
        _lag = lag;
        _longestStride = Math.Clamp(lag / 3, 1, LongestStride);
        _delays = Distinct(Min(delays, All(Math.Min(LongestDelay, lag - _longestStride + 1))));
        _wrap = (int)BitOperations.RoundUpToPowerOf2((uint)lag + 2) - 1;
        _times = new double[_wrap + 1];
        _logScales = new Floats[_wrap + 1];
        _estimates = new LogEnvelope[_wrap + 1];
        Reset();
    }

    public void Reset()
    {
        _map.Reset();
        Clear(_times, _logScales, _estimates);
        _peak = _earlierPeak = All(EnvelopeFilter.Unheard);
        (_scale, _node, _peakHops, _cellHops, _time, _now, _estimated) = (new(), default, 0, 0, 0, -1, -1);
    }

    public LogEnvelope Step(in Observation hop, EnvelopeFilter filter, Timescale timescale)
    {
        _now++;
        _time += 1 / timescale.Hops;
        _times[_now & _wrap] = _time;
        Floats logScale = _scale.Follow(hop, filter, (float)timescale.Hops) - All(LogOfMeanEnvelope);
        Pool(hop, _logScales[_now & _wrap] = logScale);
        FollowPeak(filter.State.M0, timescale.Hops);

        int cellHops = Math.Max(1, (int)((timescale.Hops / CellsPerTimescale) + 0.5));
        int stride = Math.Clamp((int)((timescale.Hops * NodeSpacing) + 0.5), 1, _longestStride);
        long due = _now - Math.Min(_lag, (int)(Horizon * timescale.Hops) + LongestDelay);
        bool cellIsFull = _cellHops >= cellHops, nodeIsDue = due > _estimated;
        if (cellIsFull || nodeIsDue)
        {
            _map.ExtendTo(_time, filter.Variance * VarianceOverLog);
            Floats perSample = Floats.One / Max(_cellCount, All(1e-6f));
            var cell = new Observation(_cellPower * perSample, _cellCount, _cellNoise * perSample);
            _map.SetNewest(_cellTimes / _cellHops, cell);
            _cellHops = cellIsFull ? 0 : _cellHops;
        }

        if (nodeIsDue)
        {
            // The first node is the first hop, since there is no earlier node to start a segment from.
            EstimateUpTo(_estimated < 0 ? 0 : due + stride - 1, timescale.Hops);
        }
        else if (cellIsFull && _estimated < 0)
        {
            _map.Improve();
        }

        return _estimates[(_now - _lag) & _wrap];
    }

    /// <summary>The highest log amplitude over at least the lag and two time-scales.</summary>
    private void FollowPeak(Floats logAmplitude, double timescale)
    {
        _peak = Max(_peak, logAmplitude);
        if (++_peakHops > _lag + (2 * timescale))
        {
            (_earlierPeak, _peak, _peakHops) = (_peak, logAmplitude, 0);
        }
    }

    private void Pool(in Observation hop, Floats logScale)
    {
        if (_cellHops++ == 0)
        {
            _map.Open();
            _cellPower = _cellCount = _cellNoise = Floats.Zero;
            _cellTimes = 0;
        }

        Floats weight = hop.Count * Exp(Clamp(logScale, -25, 25) * -2);
        _cellPower += Min(weight * hop.Power, All(1e12f));
        _cellNoise += Min(weight * hop.Noise, All(1e12f));
        _cellCount += hop.Count;
        _cellTimes += _time;
    }

    private void EstimateUpTo(long last, double timescale)
    {
        double time = _times[last & _wrap];
        Floats offsets = Floats.Zero;
        foreach ((int hops, Mask lanes) in _delays)
        {
            offsets = Select(lanes, All((float)(_times[(last + hops) & _wrap] - time)), offsets);
        }

        _map.SlideTo(time - 1);
        _map.Improve();
        (Floats x, Floats slope, Floats variance) = _map.At(time, offsets);
        var next = new Node(x, slope / (float)timescale, variance);

        float length = last - _estimated;
        for (long hop = _estimated + 1; hop <= last; hop++)
        {
            Floats logScale = Floats.Zero;
            foreach ((int hops, Mask lanes) in _delays)
            {
                logScale = Select(lanes, _logScales[(hop + hops) & _wrap], logScale);
            }

            // Among a flurry of steps, as in gated sound, the kernel can swing far past anything that was heard.
            LogEnvelope estimate = Node.Between(_node, next, (hop - _estimated) / length, length, logScale);
            Floats excess = Max(estimate.Centre - Max(_peak, _earlierPeak) - All(Overshoot), Floats.Zero);
            _estimates[hop & _wrap] =
                new LogEnvelope(estimate.Centre - excess, estimate.Lower - excess, estimate.Upper - excess);
        }

        (_node, _estimated) = (next, last);
    }

    /// <summary>
    /// The unscaled log envelope at one hop, its slope a hop, and the distances to its interval's ends.
    /// </summary>
    private readonly struct Node
    {
        private readonly Floats _value, _slope, _below, _above;

        public Node(Floats x, Floats slope, Floats variance)
        {
            Floats margin = Vector.SquareRoot(variance) * LogEnvelope.IntervalWidth;
            Floats envelope = Softplus(x, out Floats linkSlope);
            _value = Log(envelope);
            _slope = slope * linkSlope / envelope;
            _below = Max(_value - Log(Softplus(x - margin, out _)), Floats.Zero);
            _above = Max(Log(Softplus(x + margin, out _)) - _value, Floats.Zero);
        }

        /// <summary>
        /// The cubic Hermite segment between two nodes, a fraction <paramref name="t"/> of the way along.
        /// </summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static LogEnvelope Between(in Node from, in Node to, float t, float length, Floats logScale)
        {
            float s = 1 - t;
            Floats centre = logScale
                + (from._value * (s * s * (1 + (2 * t)))) + (from._slope * (s * s * t * length))
                + (to._value * (t * t * (1 + (2 * s)))) - (to._slope * (t * t * s * length));
            Floats below = (from._below * s) + (to._below * t), above = (from._above * s) + (to._above * t);
            return new LogEnvelope(centre, centre - below, centre + above);
        }
    }
}

using PadRealtime.Numerics;
using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Envelopes;

/// <summary>What an <see cref="EnvelopeShaper"/> does once a hop: from the envelope to a gain for the sound.</summary>
internal sealed class ShapingGain(TrackerLayout layout)
{
    /// <summary>The carrier's RMS: −20 dBFS.</summary>
    public const double CarrierRms = 0.1;

    /// <summary>The highest sample that a boost may make.</summary>
    public const float Ceiling = 0.98f;

    /// <summary>A peak further over the envelope than this (18 dB) is a click, and raises it.</summary>
    private const float Crest = 8;

    /// <summary>The tracker may take this many hops to tell an onset from a click.</summary>
    private const int LateHops = 3;

    /// <summary>The natural logarithm of the least gain, about −140 dB.</summary>
    private const double DeepestCut = -16;

    private const double RecoveryMilliseconds = 80;

    private readonly Lookahead _peaks = new(layout, earlyHops: 0), _edges = new(layout, LateHops);
    private readonly ReferenceLevel _reference = new(layout);
    private readonly double _recovery = 1 / layout.HopsIn(RecoveryMilliseconds);
    private double _restraint;

    public void Reset()
    {
        _peaks.Reset();
        _edges.Reset();
        _reference.Reset();
        _restraint = 1;
    }

    /// <summary>The gain at the end of the next hop of output, before the level control.</summary>
    /// <param name="hop">The newest hop of input, padded with zeros to whole vectors.</param>
    /// <param name="inference">Has just taken that hop.</param>
    /// <param name="envelope">The envelope where the gain applies; 0 in digital silence.</param>
    /// <param name="controls">The user's settings.</param>
    public double Next(
        ReadOnlySpan<float> hop, EnvelopeInference inference, float envelope, in ShapingControls controls)
    {
        // Around a step, the louder side sets the gain. The quiet side's would make a spike of the edge.
        float peak = _peaks.Next(Peak(hop)), edge = _edges.Next(inference.StepTop(0)[0]);
        double guarded = Math.Max(Math.Max(envelope, 1e-12f), Math.Max(edge, peak / Crest));
        if (envelope > 0)
        {
            _reference.Step(guarded, inference.TimescaleMilliseconds);
        }

        double mostBoost = envelope > 0 ? controls.MostBoost : 1;
        double logGain = (controls.Depth - 1) * (Math.Log(guarded) - _reference.LogAt(controls.Depth));
        double gain = (controls.Sound * Math.Min(Math.Exp(Math.Max(logGain, DeepestCut)), mostBoost))
            + (controls.Carrier * Math.Min(CarrierRms / guarded, mostBoost));
        return Limit(gain, peak * controls.Level);
    }

    private static float Peak(ReadOnlySpan<float> hop)
    {
        Floats peaks = Floats.Zero;
        foreach (Floats samples in Vectors(hop))
        {
            peaks = Max(peaks, Where(Sanitiser.IsSound(samples), Vector.Abs(samples)));
        }

        float peak = 0;
        for (int lane = 0; lane < Floats.Count; lane++)
        {
            peak = float.MaxNative(peak, peaks[lane]);
        }

        return peak;
    }

    /// <summary>Gives up as much of a boost as would pass the ceiling, and takes it back slowly.</summary>
    private double Limit(double gain, double peak)
    {
        _restraint = double.Lerp(_restraint, 1, _recovery);
        if (gain <= 1)
        {
            return gain;
        }

        _restraint = Math.Min(_restraint, Math.Max(1, Ceiling / peak) / gain);
        return Math.Max(1, gain * _restraint);
    }
}

/// <summary>The settings that decide the gain.</summary>
/// <param name="Sound">The share of the shaped sound in the output.</param>
/// <param name="Carrier">The share of the carrier.</param>
/// <param name="Depth">The power to which the envelope is raised.</param>
/// <param name="MostBoost">As a factor.</param>
/// <param name="Level">The factor that follows the gain.</param>
internal readonly record struct ShapingControls(
    double Sound, double Carrier, double Depth, double MostBoost, double Level);

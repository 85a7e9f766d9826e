using PadRealtime.Analysis.Baselines;
using PadRealtime.Analysis.Coloured;
using PadRealtime.Analysis.White;
using PadRealtime.Engine;
using PadRealtime.Threading;

namespace PadRealtime.Analysis;

/// <summary>
/// Finds the envelope of a recording held in memory, and learns whatever it is not told. It keeps no state, so one
/// instance may serve several threads. It allocates, so it is not for an audio thread.
/// </summary>
public sealed record Demodulator
{
    /// <summary>The fewest frames that can be demodulated.</summary>
    public const int FewestFrames = 16;

    /// <summary>GP-PAD(1) unless set.</summary>
    public DemodulationMethod Method { get; init; } = DemodulationMethod.GpPad1;

    /// <summary>Fixes the time-scale, even where <see cref="Parameters"/> has another.</summary>
    public double? TimescaleMs { get; init; }

    /// <summary>The RMS of noise that was added to the sound, and is no part of its envelope.</summary>
    public double NoiseRms { get; init; }

    /// <summary>Parameters that the same method learnt before, to use without learning.</summary>
    public DemodulationParameters? Parameters { get; init; }

    /// <summary>Whether the method has a posterior. Without one, both ends of the interval are the envelope.</summary>
    public bool HasInterval =>
        Method is not (DemodulationMethod.Convex or DemodulationMethod.Hilbert or DemodulationMethod.SquareLowPass);

    internal bool HasColouredCarrier => Method is DemodulationMethod.GpPad2 or DemodulationMethod.SpPad;

    /// <summary>Demodulates a recording.</summary>
    /// <param name="samples">Interleaved. NaN is missing, and several channels count as their mean power.</param>
    /// <param name="format">Any rate, and any number of channels.</param>
    /// <param name="progress">Receives the share of the work that is done, from 0 to 1.</param>
    /// <param name="cancellation">Ends the work with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="ArgumentException">A setting is out of range, or too few frames are present.</exception>
    public EnvelopeEstimate Demodulate(
        ReadOnlySpan<float> samples,
        StreamFormat format,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default) =>
            Demodulate(samples, format, new ProgressScope(progress, cancellation));

    internal EnvelopeEstimate Demodulate(ReadOnlySpan<float> samples, StreamFormat format, ProgressScope scope)
    {
        CheckSettings();
        var sound = new Sound(samples, format);
        scope.Report(0);
        EnvelopeEstimate estimate = Method switch
        {
            DemodulationMethod.SPad => WhitePad.Simple.Fit(sound, this, scope).ToEstimate(),
            DemodulationMethod.GpPad1 => WhitePad.Smooth.Fit(sound, this, scope).ToEstimate(),
            DemodulationMethod.Stepwise => WhitePad.Smooth.FitBetweenSteps(sound, this, scope).ToEstimate(),
            DemodulationMethod.Convex => Baseline.Convex(sound, this, scope),
            DemodulationMethod.Hilbert => Baseline.Hilbert(sound, this, scope),
            DemodulationMethod.SquareLowPass => Baseline.SquareLowPass(sound, this, scope),
            DemodulationMethod.GpPad2 or DemodulationMethod.SpPad => ColouredPad.Demodulate(sound, this, scope),
            _ => throw new ArgumentException($"there is no demodulation method {Method}"),
        };
        scope.Report(1);
        return estimate;
    }

    private void CheckSettings()
    {
        string? problem =
            TimescaleMs is not (null or (> 0 and < double.PositiveInfinity)) ? "the time-scale must be above zero"
            : NoiseRms is not (>= 0 and < double.PositiveInfinity) ? "the noise's RMS must be zero or more"
            : Parameters is { IsValid: false } ? $"these parameters are out of range: {Parameters}"
            : null;
        if (problem is not null)
        {
            throw new ArgumentException(problem);
        }
    }
}

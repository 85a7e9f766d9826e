using PadRealtime.Analysis.Baselines;
using PadRealtime.Analysis.White;
using PadRealtime.Numerics;
using PadRealtime.Threading;

namespace PadRealtime.Analysis.Coloured;

/// <summary>The two models with a coloured carrier: GP-PAD(2) (Turner 2010, 3.2.3) and SP-PAD (3.3).</summary>
internal sealed class ColouredPad
{
    private const int Steps = 25, GapSteps = 400;

    /// <summary>The search stops when a step gains fewer nats than this for each weight.</summary>
    private const double Tolerance = 1e-4, GapTolerance = 1e-8;

    /// <summary>From this worth on, GP-PAD(1) has seen for itself that a carrier is steady.</summary>
    private const double SteadyWorth = 0.5;

    /// <summary>Time-scales of filters for the beats between tones. A fit nearly as fast still follows them.</summary>
    private static readonly double[] BeatFiltersMs = [4, 7, 10];

    private readonly CarrierLikelihood _carrier;
    private readonly WhiteFit _start;
    private readonly CirculantPrior _ring;
    private readonly double[] _weights, _scales;
    private readonly double _noisePower;

    private ColouredPad(CarrierLikelihood carrier, WhiteFit start, double noisePower)
    {
        (_carrier, _start, (_ring, _weights)) = (carrier, start, start.Ring!.Value);
        carrier.SetLevels(Levels(start, noisePower * carrier.Prior.NoiseGain), start.Hop);
        carrier.Learn(noisePower);
        _noisePower = noisePower * carrier.Prior.NoiseGain;

        double[] slopes = new double[start.Mode.Length];
        Levels(start, start.Mode, _noisePower, new double[slopes.Length], slopes);
        _scales = _ring.Scales(2 * start.Hop * start.Parameters.SampleWorth * slopes.Average(slope => slope * slope));
    }

    public static EnvelopeEstimate Demodulate(Sound sound, Demodulator settings, ProgressScope scope)
    {
        bool isStudent = settings.Method == DemodulationMethod.SpPad;
        WhiteFit white = WhitePad.Smooth.Fit(sound, settings, scope.Part(0, 0.2));
        if (white.Ring is null)
        {
            // Silence has no power at any frequency.
            return WithSpectra(white.ToEstimate(), isStudent ? (Nothing(), Nothing()) : default);
        }

        // GP-PAD(1) bootstraps the carrier's spectrum.
        double noisePower = settings.NoiseRms * settings.NoiseRms;
        var carrier = new CarrierLikelihood(sound);
        carrier.SetLevels(Levels(white, noisePower), white.Hop);
        carrier.Learn(noisePower);
        WhiteFit start = Refit(white, carrier, settings, scope.Part(0.25, 0.45));
        var model = new ColouredPad(carrier, start, noisePower);
        model.Climb(isStudent: false, scope.Part(0.5, isStudent ? 0.7 : 1));
        if (!isStudent)
        {
            return model._start.ToEstimate();
        }

        carrier.Prior.BecomeStudent();
        model.Climb(isStudent: true, scope.Part(0.7, 1));
        return WithSpectra(model._start.ToEstimate(), (carrier.Prior.Posterior(), model.ModulatorSpectrum()));

        PowerSpectrum Nothing() => new(sound.Rate / 2.0, [0, 0]);
    }

    /// <summary>
    /// Learns the envelope's parameters and error bars again, by GP-PAD(1) on a sound with the same envelope and a
    /// carrier that suits it better.
    /// </summary>
    private static WhiteFit Refit(WhiteFit white, CarrierLikelihood carrier, Demodulator settings, ProgressScope scope)
    {
        Sound sound = white.Sound;
        WhiteFit? Fit(float[] samples, double noiseGain, ProgressScope part)
        {
            Demodulator noisier = settings with { NoiseRms = settings.NoiseRms * Math.Sqrt(noiseGain) };
            WhiteFit fit = WhitePad.Smooth.Fit(new Sound(samples, new(sound.Rate, sound.Channels)), noisier, part);
            bool isGain = fit.Ring is not null && fit.Parameters.SampleWorth >= white.Parameters.SampleWorth;
            return isGain ? fit with { Sound = sound } : null;
        }

        if (!carrier.Prior.IsTonal())
        {
            return Fit(carrier.Whitened(), carrier.Prior.NoiseGain, scope) ?? white;
        }

        // Whitening steady tones would leave only the errors of their envelope. They do not wobble, but GP-PAD(1)
        // takes several together for noise.
        carrier.Prior.StaysWhite = true;
        if (white.Parameters.SampleWorth < SteadyWorth)
        {
            foreach ((int i, double milliseconds) in BeatFiltersMs.Index())
            {
                ProgressScope part = scope.Step(i, BeatFiltersMs.Length);
                WhiteFit? fit = Fit(WithoutBeats(sound, milliseconds), 1, part);
                if (fit?.Parameters.TimescaleMs > 1.5 * milliseconds)
                {
                    return fit;
                }
            }
        }

        return white;
    }

    /// <summary>The envelope by squaring and low-passing (3.2.3.1), on a carrier of random signs.</summary>
    private static float[] WithoutBeats(Sound sound, double milliseconds)
    {
        var filter = new Demodulator { Parameters = new(milliseconds, 0, 0, 1) };
        EnvelopeEstimate smooth = Baseline.SquareLowPass(sound, filter, default);
        var random = new CounterRandom(0);
        return [.. sound.Samples.Select((sample, i) => float.IsNaN(sample)
            ? sample
            : smooth.AtFrame(i / sound.Channels).Envelope * (random[i].Uniform < 0.5 ? -1 : 1))];
    }

    private static EnvelopeEstimate WithSpectra(EnvelopeEstimate estimate, (PowerSpectrum?, PowerSpectrum?) spectra)
    {
        (estimate.CarrierSpectrum, estimate.ModulatorSpectrum) = spectra;
        return estimate;
    }

    private static double[] Levels(WhiteFit fit, double noisePower)
    {
        double[] levels = new double[fit.Mode.Length];
        Levels(fit, fit.Mode, noisePower, levels, new double[levels.Length]);
        return levels;
    }

    /// <summary>The log RMS of sound and noise together (eq. 3.63) in each cell, and its slope against z.</summary>
    private static void Levels(
        WhiteFit fit, ReadOnlySpan<double> z, double noisePower, double[] levels, double[] slopes)
    {
        double deviation = Math.Sqrt(fit.Parameters.Variance);
        for (int i = 0; i < z.Length; i++)
        {
            double envelope = fit.Link.Apply(fit.Parameters.Mean + (deviation * z[i]), out double logSlope);
            double signal = fit.Parameters.CarrierVariance * envelope * envelope;
            double total = signal + noisePower + (1e-12 * fit.Sound.Power);
            (levels[i], slopes[i]) = (0.5 * Math.Log(total), deviation * logSlope * signal / total);
        }
    }

    /// <summary>Moves the envelope to the peak of eq. 3.20, or of eq. 3.56.</summary>
    private void Climb(bool isStudent, ProgressScope scope)
    {
        int cells = _start.Mode.Length;
        double[] levels = new double[cells], slopes = new double[cells];
        double worth = _start.Parameters.SampleWorth / _start.Sound.Channels;

        // Steady tones are not whitened, and their cells are the better account of them.
        Objective gaussian = _ring.Joint(cells, _carrier.Prior.StaysWhite ? _start.Likelihood!.Cost : Likelihood);

        // Only SP-PAD's prior reaches into a gap, and it pulls far more gently than the data, so that takes long.
        bool fillsGaps = isStudent && _start.Sound.Samples.AsSpan().Contains(float.NaN);
        (int steps, double tolerance) = fillsGaps ? (GapSteps, GapTolerance) : (Steps, Tolerance);
        Optimiser.Minimise(
            isStudent ? Student : gaussian, _weights, _scales, steps, tolerance * _weights.Length, scope);
        _ring.Synthesise(_weights, _start.Mode);
        _carrier.SetLevels(Levels(_start, _noisePower), _start.Hop);

        double Likelihood(ReadOnlySpan<double> z, Span<double> gradient)
        {
            Levels(_start, z, _noisePower, levels, slopes);
            double cost = _carrier.Cost(levels, _start.Hop, gradient);
            for (int i = 0; i < cells; i++)
            {
                gradient[i] *= worth * slopes[i];
            }

            return worth * cost;
        }

        double Student(ReadOnlySpan<double> weights, Span<double> gradient)
        {
            double cost = gaussian(weights, gradient) - (0.5 * Spans.Dot(weights, weights));
            Spans.AddScaled(gradient, -1, weights);
            return cost + StudentT.Broad.Cost(weights, gradient);
        }
    }

    private PowerSpectrum ModulatorSpectrum()
    {
        // The mode is zero round the back of the ring, which dilutes its power.
        double cellRate = (double)_start.Sound.Rate / _start.Hop, dilution = (double)_ring.Size / _start.Mode.Length;
        return new PowerSpectrum(cellRate / _ring.Size, [.. _ring.Spectrum.Select((mean, k) =>
            (float)(2 * _start.Parameters.Variance / cellRate
                * StudentT.Broad.PosteriorMean(mean, mean * dilution * StudentT.Surprise(_weights, k))))]);
    }
}

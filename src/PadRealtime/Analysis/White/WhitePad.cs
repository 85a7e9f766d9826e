using PadRealtime.Numerics;
using PadRealtime.Threading;

namespace PadRealtime.Analysis.White;

/// <summary>The two models with a white carrier: learning, then inference. Time-scales are in frames.</summary>
internal sealed class WhitePad
{
    /// <summary>S-PAD (Turner 2010, 3.1).</summary>
    public static readonly WhitePad Simple = new(isSmooth: false);

    /// <summary>GP-PAD(1) (3.2).</summary>
    public static readonly WhitePad Smooth = new(isSmooth: true);

    /// <summary>While learning: just over two for each bump. Inference has two to eight times as many.</summary>
    private const double CellsPerTimescale = 3.4;

    /// <summary>Cells with more samples than this are so precise that their own length would be the error.</summary>
    private const double PreciseCount = 32;

    /// <summary>The independent samples in a cell whose marginal distribution is fitted.</summary>
    private const double MarginalCount = 4;

    /// <summary>A carrier whose samples are worth more than this is too broad to be steadier than noise.</summary>
    private const double Broad = 0.5;

    /// <summary>Against noise of the same bandwidth: what a tone is first taken to be worth, and the most.</summary>
    private const double ToneGain = 10, MostGain = 1000;

    /// <summary>A steady carrier's cells hardly scatter, so their marginal distribution is the envelope's.</summary>
    private const double SteadyTrust = 100;

    /// <summary>How closely a step is placed.</summary>
    private const double StepSeconds = 0.0005;

    private const int SteadyRounds = 3, RingSteps = 8;

    private readonly bool _isSmooth;

    private WhitePad(bool isSmooth) => _isSmooth = isSmooth;

    public EnvelopeLink Link => _isSmooth ? EnvelopeLink.Softplus : EnvelopeLink.Exponential;

    /// <summary>The prior for a time-scale in cells.</summary>
    public BandedPrior Prior(double timescale) =>
        _isSmooth ? BandedPrior.SquaredExponential(timescale) : BandedPrior.Autoregressive(timescale);

    /// <summary>The frames in a cell. An AR(1) process has detail as fine as the data can show.</summary>
    public int Hop(double timescale, double sampleWorth) => (int)Math.Max(
        1, Math.Min(timescale / CellsPerTimescale, _isSmooth ? timescale : Math.Sqrt(timescale / sampleWorth) / 2));

    public WhiteFit Fit(Sound sound, Demodulator settings, ProgressScope scope)
    {
        DemodulationParameters parameters = Learn(sound, settings, scope.Part(0, 0.5));
        return Infer(sound, parameters, settings.NoiseRms * settings.NoiseRms, scope.Part(0.5, 1));
    }

    /// <summary>The parameters that the settings give, with the rest learnt.</summary>
    public DemodulationParameters Learn(Sound sound, Demodulator settings, ProgressScope scope)
    {
        // Parameters learnt from silence say nothing about a sound.
        if (settings.Parameters is { CarrierVariance: > 0 } given)
        {
            return given with { TimescaleMs = settings.TimescaleMs ?? given.TimescaleMs };
        }

        if (sound.Power == 0)
        {
            return new DemodulationParameters(settings.TimescaleMs ?? (500.0 * sound.Frames / sound.Rate), 0, 0, 0);
        }

        var sampler = new ExcerptSampler(sound);
        CarrierColour colour = CarrierColour.Of(sound);
        double worth = colour.SampleWorth * (colour.IsTone ? ToneGain : 1), noisePower = Math.Pow(settings.NoiseRms, 2);
        DemodulationParameters parameters = Learn(sound, settings, sampler, colour, worth, scope.Part(0, 0.55));

        // A better envelope leaves a steadier carrier, which is worth more and so gives a better envelope.
        for (int round = 0; round < SteadyRounds && colour.SampleWorth < Broad; round++)
        {
            ProgressScope part = scope.Part(0.55, 1).Step(round, SteadyRounds);
            WhiteFit fit = Infer(sound, parameters, noisePower, part.Part(0, 0.3));
            worth =
                Math.Min(CarrierSteadiness.SampleWorth(fit, colour, noisePower), MostGain * colour.SampleWorth);
            if (worth < 1.5 * parameters.SampleWorth)
            {
                break;
            }

            parameters = Learn(sound, settings, sampler, colour, worth, part.Part(0.3, 1));
        }

        return parameters;
    }

    public WhiteFit Infer(Sound sound, DemodulationParameters parameters, double noisePower, ProgressScope scope)
    {
        if (sound.Power == 0)
        {
            return new WhiteFit(sound, Link, parameters with { CarrierVariance = 0 }, sound.Frames, [0], [0]);
        }

        (double timescale, int hop) = Grid(sound, parameters);
        Cells cells = Measure(sound, hop, parameters.SampleWorth, timescale, noisePower);
        var likelihood = new CellLikelihood(cells, Link, parameters, noisePower);
        var posterior = new LaplacePosterior(Prior(timescale / hop), likelihood, scope.Part(0, 0.7));
        var fit = new WhiteFit(sound, Link, parameters, hop, posterior.Mode, posterior.Variances());
        if (!_isSmooth)
        {
            return fit;
        }

        // The bumps have come within 2e-4 of the kernel. The mode itself is that of the circulant model, eq. 3.19.
        var ring = new CirculantPrior(cells.Length, timescale / hop);
        double[] weights = ring.Whiten(posterior.ModeOnRing(ring.Size));
        double[] scales = ring.Scales(likelihood.Information.Average());
        Optimiser.Minimise(
            ring.Joint(cells.Length, likelihood.Cost), weights, scales, RingSteps, 1e-3, scope.Part(0.7, 1));
        ring.Synthesise(weights, fit.Mode);
        return fit with { Ring = (ring, weights), Likelihood = likelihood };
    }

    /// <summary>The same model, with an independent envelope from each sudden step to the next.</summary>
    public WhiteFit FitBetweenSteps(Sound sound, Demodulator settings, ProgressScope scope)
    {
        DemodulationParameters parameters = Learn(sound, settings, scope.Part(0, 0.5));
        double noisePower = settings.NoiseRms * settings.NoiseRms;
        if (sound.Power == 0 || StepFinder.Find(sound, parameters.TimescaleMs) is not [_, ..] steps)
        {
            return Infer(sound, parameters, noisePower, scope.Part(0.5, 1));
        }

        // Steps fall between cells, so those must be short.
        (double timescale, int hop) = Grid(sound, parameters);
        hop = Math.Clamp((int)(StepSeconds * sound.Rate), 1, hop);
        Cells cells = Measure(sound, hop, parameters.SampleWorth, timescale, noisePower);
        BandedPrior prior = Prior(timescale / hop);
        int[] edges = [0, .. steps.Select(step => EnvelopeEstimate.EdgeAt(step, hop)), cells.Length];
        (double[] mode, double[] variances) = (new double[cells.Length], new double[cells.Length]);
        foreach ((int from, int to) in edges.Zip(edges.Skip(1)))
        {
            ProgressScope part = scope.Part(0.5, 1).Part((double)from / cells.Length, (double)to / cells.Length);
            var likelihood = new CellLikelihood(cells.Slice(from, to - from), Link, parameters, noisePower);
            var posterior = new LaplacePosterior(prior, likelihood, part);
            posterior.Mode.CopyTo(mode, from);
            posterior.Variances().CopyTo(variances, from);
        }

        return new WhiteFit(sound, Link, parameters, hop, mode, variances) { Steps = [.. steps] };
    }

    private static Cells Measure(Sound sound, int hop, double worth, double timescale, double noisePower)
    {
        Cells cells = SteadyCells.OrPlain(sound, hop, worth, timescale);
        if (noisePower > 0 && CarrierColour.Of(sound).IsTone)
        {
            // A tone is as steady as ever where it stands out, and where it does not, a sample is worth one of noise.
            int reach = (int)(timescale / hop / 2);
            for (int i = 0; i < cells.Length; i++)
            {
                double power = cells.Power[Math.Max(0, i - reach)..Math.Min(cells.Length, i + reach + 1)].Average();
                double tonal = Math.Pow(Math.Max(0, 1 - (noisePower / power)), 2);
                cells.Count[i] /= (tonal / ToneGain) + (worth * (1 - tonal));
            }
        }

        return cells;
    }

    /// <summary>The time-scale and the cell of inference, in frames.</summary>
    private (double Timescale, int Hop) Grid(Sound sound, DemodulationParameters parameters)
    {
        // Beyond these limits the envelope is as free, or as constant, as it can be.
        double timescale = Math.Clamp(parameters.TimescaleMs * sound.Rate / 1000, 1, 100.0 * sound.Frames);
        int coarse = Hop(timescale, parameters.SampleWorth);
        double fine = Math.Clamp(PreciseCount / parameters.SampleWorth, coarse / 8, coarse / 2);
        return (timescale, Math.Clamp((int)fine, 1, sound.Frames));
    }

    private DemodulationParameters Learn(
        Sound sound, Demodulator settings, ExcerptSampler sampler, CarrierColour colour, double worth,
            ProgressScope scope)
    {
        double noisePower = Math.Pow(settings.NoiseRms, 2);
        double shortest = Math.Max(colour.Period, CellsPerTimescale / Math.Min(1, worth));
        if (settings.TimescaleMs is { } milliseconds)
        {
            return Marginals(milliseconds * sound.Rate / 1000) with { TimescaleMs = milliseconds };
        }

        int period = worth > colour.SampleWorth && !colour.IsTone ? (int)Math.Max(1, colour.Period) : 1;
        shortest = Math.Max(shortest, 2 * period);
        var search = new TimescaleSearch(this, sound, sampler, noisePower, shortest) { Period = period };
        double timescale = search.Scan(Marginals(shortest), scope.Part(0, 0.5));
        DemodulationParameters parameters = Marginals(timescale);
        timescale = search.Refine(timescale, parameters, scope.Part(0.5, 1));
        return parameters with { TimescaleMs = 1000 * timescale / sound.Rate };

        DemodulationParameters Marginals(double timescale)
        {
            double hop = Math.Max(Hop(timescale, worth), Math.Max(MarginalCount / worth, colour.Period));
            double trust = worth > colour.SampleWorth && noisePower == 0 ? SteadyTrust : 1;
            var cells = Cells.Measure(sound, (int)Math.Min(hop, sound.Frames / 8), trust * worth);
            return MarginalFit.Learn(cells, Link, noisePower, new DemodulationParameters(0, 0, 0, 0, worth));
        }
    }
}

using PadRealtime.Numerics;
using PadRealtime.Textures.Synthesis;
using PadRealtime.Threading;

namespace PadRealtime.Textures.Learning;

/// <summary>How hard a learner works.</summary>
/// <param name="Rounds">How many times it listens to its own sound.</param>
/// <param name="Seconds">For how long each time.</param>
/// <param name="IsSymmetric">Leaves out impulses and releases, as the thesis does, for comparison.</param>
internal sealed record Effort(int Rounds, double Seconds, bool IsSymmetric = false)
{
    public static Effort Full { get; } = new(20, 20);

    public static Effort Quick { get; } = new(4, 5);
}

/// <summary>
/// Fits M-PAD (Turner 2010, 5.3.3) to a recording, from its demodulated envelopes. That first fit is biased, since the
/// filters overlap and the carriers fluctuate too. So the learner then plays the model, compares what it hears with the
/// recording, and corrects the difference, a number of times.
/// </summary>
internal sealed class TextureLearner
{
    /// <summary>
    /// A short playing holds too few cycles of slower modulators to judge them. They are played at this frequency or
    /// more, and judged together.
    /// </summary>
    private const float SlowestJudged = 1;

    /// <summary>In milliseconds. A band that released more slowly than its neighbours would be heard to ring.</summary>
    private const double LongestRelease = 10;

    private readonly float[] _spectrum;
    private readonly Tone[] _tones;
    private readonly BandShape[] _bands;
    private readonly List<Rhythm> _rhythms;
    private readonly Impulses _impulses = new(0, []);
    private readonly Octave[] _octaves;
    private readonly Eigensolver _solver = new();
    private readonly bool _isSymmetric;

    private TextureLearner(ReadOnlySpan<float> sound, int sampleRate, bool isSymmetric)
    {
        _isSymmetric = isSymmetric;
        (_spectrum, _tones) = CarrierFit.Of(sound, sampleRate);
        (float[][] envelopes, double perSecond) = TrackedEnvelopes.Run(sound, sampleRate);
        var drives = new Drives(envelopes.Length, envelopes[0].Length);
        if (!isSymmetric)
        {
            // The pulses of a rhythm are not impulses, which come at random.
            drives.Fit(envelopes);
            List<Rhythm> pulses = RhythmFit.Extract(drives.Series, perSecond);
            float[] flat = new float[envelopes[0].Length];
            _impulses = ImpulseFit.Extract(
                [.. envelopes.Select((each, band) => RhythmFit.Variance(pulses, band) < 0.05 ? each : flat)],
                perSecond);
        }

        drives.Fit(envelopes);
        _rhythms = RhythmFit.Extract(drives.Series, perSecond);
        _bands = [.. Enumerable.Range(0, TextureBands.Count)
            .Select(band => drives.Links.ElementAtOrDefault(band) ?? new float[Link.Knots])
            .Select(link => new BandShape(link, ReleaseMilliseconds: isSymmetric ? 0 : 1))];
        var spectra = new ModulationSpectra(envelopes.Length, envelopes[0].Length, perSecond);
        spectra.Measure(drives.Series);
        _octaves = [.. Enumerable.Range(0, Octave.Count).Select(index => new Octave(index, spectra))];
    }

    /// <param name="sound">From an <see cref="TextureExcerpt"/> that has no problem.</param>
    /// <param name="sampleRate">In Hz.</param>
    /// <param name="effort">How hard to work.</param>
    /// <param name="scope">Progress and cancellation.</param>
    public static TextureModel Learn(
        ReadOnlySpan<float> sound, int sampleRate, Effort effort, ProgressScope scope = default)
    {
        // The bands end at 20 kHz, so playing at a faster rate would only cost time.
        var layout = new SynthesisLayout(sampleRate >> BitOperations.Log2((uint)Math.Max(1, sampleRate / 44_100)));
        int frames = (int)(effort.Seconds / layout.HopSeconds) * layout.Hop;

        // One buffer holds the recording without its offset, and then each playing.
        float[] buffer = new float[Math.Max(sound.Length, frames)];
        Span<float> centred = buffer.AsSpan(0, sound.Length), played = buffer.AsSpan(0, frames);
        float offset = Sums.Mean(sound);
        for (int i = 0; i < sound.Length; i++)
        {
            centred[i] = sound[i] - offset;
        }

        var learner = new TextureLearner(centred, sampleRate, effort.IsSymmetric);
        var cochlea = new Cochlea(sampleRate);
        var wanted = new TextureStatistics(cochlea, centred);
        var heard =
            new TextureStatistics(layout.SampleRate == sampleRate ? cochlea : new Cochlea(layout.SampleRate), frames);
        for (int round = 0; round < effort.Rounds; round++)
        {
            scope.Report((double)round / effort.Rounds);
            var patch = new TexturePatch(learner.Model(SlowestJudged), layout);
            var voice = new TextureVoice(ChannelRandom.For(-1 - round, 0), patch);
            for (int start = 0; start < played.Length; start += layout.Hop)
            {
                voice.Render(TextureControls.Plain, played.Slice(start, layout.Hop));
            }

            // Each playing is a fresh draw, so the later steps shrink to average out its chance.
            double step = Math.Min(0.8, 1.6 / Math.Max(1, round - (0.4 * effort.Rounds) + 2));
            heard.Hear(played);
            learner.Correct(wanted, heard, step);
        }

        // What is returned is what a stored copy gives.
        return TextureModel.Parse(learner.Model(slowestHertz: 0).ToJson());
    }

    private TextureModel Model(float slowestHertz) => new(
        _spectrum,
        _tones,
        [.. _bands],
        [.. _octaves.SelectMany(octave => octave.Modulators(_solver))
            .Select(each => each with { Hertz = Math.Max(each.Hertz, slowestHertz) })],
        [.. _rhythms],
        _impulses);

    private static (double From, double To) TemposOf(Rhythm rhythm) =>
        ((0.95 - rhythm.Drift) * rhythm.Hertz, (1.05 + rhythm.Drift) * rhythm.Hertz);

    private void Correct(TextureStatistics wanted, TextureStatistics heard, double step)
    {
        CorrectOctaves(wanted.Modulation, heard.Modulation, step);
        foreach (Rhythm rhythm in _rhythms)
        {
            (double from, double to) = TemposOf(rhythm);
            IEnumerable<double> ratios = wanted.Modulation.Covariance(from, to).Diagonal()
                .Zip(heard.Modulation.Covariance(from, to).Diagonal(), (a, b) => (a + 1e-9) / (b + 1e-9));
            Scale(rhythm, [.. ratios.Select(ratio => Math.Pow(Math.Clamp(ratio, 0.5, 2), step / 2))]);
        }

        StandardiseDrives();
        for (int band = 0; band < wanted.Bands.Length; band++)
        {
            (BandStatistics goal, BandStatistics got) = (wanted.Bands[band], heard.Bands[band]);
            float[] link = LinkFit.Nudge(
                _bands[band].Link,
                step * (goal.Depth - got.Depth),
                step * (goal.Skew - got.Skew),
                Math.Pow(goal.Power / got.Power, step));
            double release = _bands[band].ReleaseMilliseconds + 1;
            release *= Math.Exp(_isSymmetric ? 0 : step * Math.Clamp(3 * (goal.Asymmetry - got.Asymmetry), -0.7, 0.7));
            _bands[band] = new BandShape(link, (float)Math.Clamp(release - 1, 0, LongestRelease));
        }
    }

    private void CorrectOctaves(ModulationSpectra wanted, ModulationSpectra heard, double step)
    {
        // A drive's variance reaches the ear through its link, and hardly at all where that is flat.
        double[] reach = [.. _bands.Select(band => Math.Max(0.08, LinkFit.OwnDepth(band.Link)))];
        BandMatrix Difference(double from, double to) =>
            (wanted.Covariance(from, Math.Max(from, to)) - heard.Covariance(from, Math.Max(from, to)))
                .Map((i, j, x) => step * x / (reach[i] * reach[j]));

        // What is missing of a rhythm is not for modulators to make up: they would only blur it.
        BandMatrix Shortfall(double from, double to) => _rhythms.Select(TemposOf).Aggregate(
            Difference(from, to),
            (rest, tempos) => rest - Difference(Math.Max(from, tempos.From), Math.Min(to, tempos.To)));

        Octave[] slow = [.. _octaves.Where(octave => octave.Low <= SlowestJudged)];
        BandMatrix slowShortfall = Shortfall(0, slow[^1].To);
        double slowVariance = slow.Sum(octave => octave.Covariance.Trace()) + 1e-9;
        foreach (Octave octave in _octaves)
        {
            BandMatrix changed = slow.Contains(octave)
                ? octave.Covariance.Plus(octave.Covariance.Trace() / slowVariance, slowShortfall)
                : octave.Covariance + Shortfall(octave.From, octave.To);
            octave.Covariance = changed.MapEigenvalues(_solver, x => Math.Max(x, 1e-6));
        }
    }

    /// <summary>Gives every drive unit variance again, since its depth is the link's business.</summary>
    private void StandardiseDrives()
    {
        double[] scales = [.. Enumerable.Range(0, _octaves[0].Covariance.Rows).Select(band => 1 / Math.Sqrt(
            _octaves.Sum(octave => octave.Covariance[band, band]) + RhythmFit.Variance(_rhythms, band)))];
        foreach (Octave octave in _octaves)
        {
            octave.Covariance = octave.Covariance.Map((i, j, x) => x * scales[i] * scales[j]);
        }

        _rhythms.ForEach(rhythm => Scale(rhythm, scales));
    }

    private static void Scale(Rhythm rhythm, double[] factors)
    {
        foreach (float[] row in rhythm.Weights)
        {
            for (int band = 0; band < factors.Length; band++)
            {
                row[band] *= (float)factors[band];
            }
        }
    }
}

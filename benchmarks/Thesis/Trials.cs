using PadRealtime.Analysis;

namespace PadRealtime.Benchmarks.Thesis;

/// <summary>What the thesis's experiments share: draws from its model, its measure, and its baselines.</summary>
internal static class Trials
{
    /// <summary>The rate at which a millisecond is a sample, for experiments that count in samples.</summary>
    public const int SampleClock = 1000;

    public static Demodulator GpPad { get; } = new();

    public static Demodulator SpPad { get; } = new() { Method = DemodulationMethod.SpPad };

    public static Demodulator Hilbert { get; } = new() { Method = DemodulationMethod.Hilbert };

    /// <summary>An envelope from GP-PAD with a modulation depth above 1 (3.2.3.2), and its parameters.</summary>
    public static (float[] Envelope, DemodulationParameters Parameters) Draw(int length, double timescale, int seed)
    {
        var random = new Random(seed);
        while (true)
        {
            // The text gives the variance as 0.01 to 0.1, which cannot reach that depth.
            var drawn = new DemodulationParameters(timescale, Uniform(-3, 3), Uniform(1, 10), Uniform(0.01, 0.1));
            float[] z = SmoothProcess(length, timescale, random.Next());
            float[] envelope = Make(length, i => Math.Sqrt(drawn.CarrierVariance)
                * Math.Log(1 + Math.Exp(drawn.Mean + (Math.Sqrt(drawn.Variance) * z[i]))));
            if (Deviation(envelope) > envelope.Average())
            {
                return (envelope, drawn);
            }
        }

        double Uniform(double least, double most) => least + ((most - least) * random.NextDouble());
    }

    public static float[] Envelope(this Demodulator demodulator, float[] sound, int rate) =>
        demodulator.Demodulate(sound, new(rate, 1)).ToArray();

    /// <summary>Square-and-low-pass with the cut-off that scores best, which the thesis grants it too.</summary>
    public static Demodulator BestLowPass(float[] sound, int rate, float[] truth) => Enumerable.Range(0, 16)
        .Select(step => new Demodulator
        {
            Method = DemodulationMethod.SquareLowPass,
            TimescaleMs = Math.Pow(2, 1 + (step / 2.0)),
        })
        .MaxBy(candidate => Score(truth, candidate.Envelope(sound, rate)))!;

    /// <summary>The SNR of eq. 3.25 in dB, in which a constant offset is no error.</summary>
    public static double Score(float[] truth, float[] estimate) =>
        Decibels(Deviation(truth) / Deviation(Make(truth.Length, i => truth[i] - estimate[i])));

    /// <summary>The SNR inside gaps, when one is cut out of every <paramref name="spacing"/> frames.</summary>
    public static double ScoreInGaps(
        Demodulator demodulator, float[] sound, int rate, float[] truth, int gap, int spacing)
    {
        bool IsMissing(int frame) => (frame + (spacing / 2)) % spacing < gap && frame + spacing < sound.Length;
        float[] estimate = demodulator.Envelope(Make(sound.Length, i => IsMissing(i) ? double.NaN : sound[i]), rate);
        return Score([.. truth.Where((_, i) => IsMissing(i))], [.. estimate.Where((_, i) => IsMissing(i))]);
    }

    public static double Deviation(float[] values)
    {
        double mean = values.Average();
        return Math.Sqrt(values.Average(value => (value - mean) * (value - mean)));
    }

    public static string Range(IEnumerable<double> values) => $"{values.Min():F1} to {values.Max():F1}";
}

using PadRealtime.Filterbanks;
using PadRealtime.Spectral;
using PadRealtime.StateSpace;

namespace PadRealtime.Benchmarks.Reports;

/// <summary>The experiment of Turner's figure 5.13: models of one stretch of speech fill gaps in another.</summary>
internal static class GapFilling
{
    private const int Rate = 8000, Bands = 24, Modulators = 10, Steps = 25, GapsInEach = 3;
    private const int Context = Rate * 40 / 1000;
    private const double NoiseVariance = 1e-5;

    private static readonly int[] Milliseconds = [2, 5, 10, 20, 40];

    private static readonly string[] Methods =
    [
        "Bayesian spectrum estimation", "AR(2) bank", "M-PAD, shared modulators", "Autoregressive interpolation",
        "`pad repair`",
    ];

    public static void Print(IEnumerable<Recording> speech)
    {
        List<double>[][] scores = [.. Methods.Select(_ => Milliseconds.Select(_ => new List<double>()).ToArray())];
        foreach (Recording recording in speech)
        {
            float[] sound = Gaps.AtUnitPower(recording, Rate), training = sound[..(sound.Length * 3 / 5)];
            Fill[] fills = Train(training);
            float[] test = sound[training.Length..];
            for (int column = 0; column < Milliseconds.Length; column++)
            {
                foreach (Range gap in Gaps.InLoudParts(test, Rate, Milliseconds[column], GapsInEach))
                {
                    for (int method = 0; method < fills.Length; method++)
                    {
                        scores[method][column].Add(Gaps.Score(fills[method], test, Rate, gap));
                    }
                }
            }
        }

        Table.Start(
            $"Mean SNR in dB inside gaps in speech at 8 kHz, about {scores[0][2].Count} of each length",
            ["Method", .. Milliseconds.Select(length => $"{length} ms")]);
        for (int method = 0; method < Methods.Length; method++)
        {
            Table.Row([Methods[method], .. scores[method].Select(each => $"{each.DefaultIfEmpty().Average():F1}")]);
        }
    }

    private static Fill[] Train(float[] training)
    {
        double top = Erb.Number(Rate / 2.0);
        IEnumerable<BankBand> start = Enumerable.Range(0, Bands)
            .Select(d => Erb.Hertz(top * (d + 3) / (Bands + 3)))
            .Select(centre => new BankBand(centre, Erb.Width(centre), 1 / centre));
        ProbabilisticBank bank = ProbabilisticBank.Autoregressive(Rate, start, NoiseVariance).Fit(training);
        var modulated = ModulatedBank.Learn(bank, training, Modulators);
        return
        [
            Nearby(EstimateSpectrum),
            Nearby(samples => bank.Smooth(samples).Signal()),
            Nearby(samples => modulated.Infer(samples, Steps).Carriers.Signal()),
            Gaps.Autoregressive,
            Gaps.Repair,
        ];
    }

    private static Fill Nearby(Func<float[], double[]> smooth) => (holed, _, gap) =>
    {
        double[] smoothed = smooth(holed[(gap.Start.Value - Context)..(gap.End.Value + Context)]);
        return Make(smoothed.Length - (2 * Context), i => smoothed[Context + i]);
    };

    /// <summary>Evenly spaced phasors that wander without decay (Turner 2010, F.2.2), and learn nothing.</summary>
    private static double[] EstimateSpectrum(float[] samples)
    {
        Block[] blocks = [.. Enumerable.Range(0, Bands).Select(d => double.SinCosPi((d + 0.5) / Bands))
            .Select(turn => new Block(turn.CosPi, -turn.SinPi, turn.SinPi, turn.CosPi)
            {
                Drive = (0.01, 0.01),
                Start = (1, 0),
            })];
        double[] bands = BlockSmoother.Means(new ForwardPass(new BlockModel(blocks, NoiseVariance), samples)).U;
        return [.. bands.Chunk(Bands).Select(row => row.Sum())];
    }
}

using BenchmarkDotNet.Attributes;
using PadRealtime.Benchmarks.Reports;
using PadRealtime.Design.Voices;
using static PadRealtime.Design.Voices.VoiceModel;
using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Benchmarks.Kernels;

/// <summary>A voice's expected amplitude from three notes' kernels, at each of a hundred phases.</summary>
public class VoiceKernel
{
    private const int Steps = 100;
    private const float Lag = 0.3f;

    private static readonly VoiceModel Model = ProcessorSpeed.Instrument();

    private readonly HeardNote[] _notes =
        [.. Model.Notes[..3].Select(note => new HeardNote(KernelRows.Of(note), -2, 4.5 * Model.Widths.Phase))];

    private readonly KernelSlice _narrow = new KernelLanes<Floats>(Model), _widest = KernelSlice.Create(Model);
    private readonly (Floats Prior, Floats Lag, Floats Amplitude)[] _gathered = new (Floats, Floats, Floats)[Phases];

    /// <summary>The kernels within reach are gathered, and then weighed with the general exponential.</summary>
    [Benchmark(Baseline = true)]
    public float TwoPassesInLanes()
    {
        Floats phaseFall = All(-0.5f / (Model.Widths.Phase * Model.Widths.Phase));
        Floats lagFall = All(-0.5f / (Model.Widths.Lag * Model.Widths.Lag));
        float sum = 0;
        for (int step = 0; step < Steps; step++)
        {
            (double phase, int count) = (PhaseAt(step), 0);
            foreach ((KernelRows rows, float logWeight, double reach) in _notes)
            {
                int end = ((int)((phase + reach) * Phases) + 1) * rows.Cycles;
                for (int i = ((int)((phase - reach) * Phases) + 1) * rows.Cycles; i < end; i += Floats.Count)
                {
                    Floats distance = new Floats(rows.Phases, i) - All((float)phase);
                    Floats prior = MulAdd(distance * phaseFall, distance, All(logWeight));
                    _gathered[count++] = (prior, new Floats(rows.Lags, i), new Floats(rows.Amplitudes, i));
                }
            }

            (Floats total, Floats moment) = (default, default);
            foreach (ref (Floats Prior, Floats Lag, Floats Amplitude) group in _gathered.AsSpan(0, count))
            {
                Floats distance = group.Lag - All(Lag);
                Floats weight = Exp(Max(MulAdd(distance * lagFall, distance, group.Prior), All(-60)));
                (total, moment) = (total + weight, MulAdd(weight, group.Amplitude, moment));
            }

            sum += Vector.Sum(moment) / Vector.Sum(total);
        }

        return sum;
    }

    [Benchmark]
    public float OnePassInLanes() => SumOfMeans(_narrow);

    [Benchmark]
    public float OnePassInWidestLanes() => SumOfMeans(_widest);

    private static double PhaseAt(int step) => 0.1 + (step * 440.0 / 192_000);

    private float SumOfMeans(KernelSlice slice)
    {
        float sum = 0;
        for (int step = 0; step < Steps; step++)
        {
            sum += slice.Mean(_notes, PhaseAt(step), Model.Widths.Phase, Lag);
        }

        return sum;
    }
}

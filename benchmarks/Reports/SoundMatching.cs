extern alias Design;

using MathNet.Numerics.Statistics;
using PadRealtime.Design.Friction;
using PadRealtime.Design.Matching;
using PadRealtime.Design.Spikes;

namespace PadRealtime.Benchmarks.Reports;

/// <summary>The spike encoder's speed, and matching beside random search at equal evaluations.</summary>
internal static class SoundMatching
{
    private const int Rate = 16_000, Frames = Rate / 2, Spikes = 64, Targets = 8;

    /// <summary>The first one, three or six vary. Force replaces the paper's gain, which needs no search.</summary>
    private static readonly Knob[] Varied =
        [Knob.Frequency, Knob.Decay, Knob.Force, Knob.Stiffness, Knob.Dissipation, Knob.Noise];

    private static readonly SpikeEncoder Encoder = new(Rate);

    public static void Print(Recording[] recordings)
    {
        PrintSpeed();
        Table.Start(
            $"Medians over {Targets} friction sounds; each pair is expected improvement / random search",
            "Dimensions", "Evaluations", "Distance", "Wins", "Frequency error", "Distance of the true values");
        PrintSearch(1, 30);
        PrintSearch(3, 60);
        PrintSearch(6, 100);
        if (recordings.Length > 0)
        {
            Table.Start("The distance that 40 evaluations reach", "Recording", "Steady", "Envelope as the gesture");
            Array.ForEach(recordings, PrintRecording);
        }
    }

    private static void PrintSpeed()
    {
        const int SoundRate = 44_100;
        Table.Start("256 spikes of 2 s at 44.1 kHz, in CPU seconds", "Sound", "Encoder", "Whole command");
        PrintRow("White noise", White(2 * SoundRate, seed: 1, rms: 0.1));
        PrintRow("Friction", new FrictionPlayer().Render(2 * SoundRate, SoundRate));

        static void PrintRow(string name, float[] sound)
        {
            using var bench = new Workbench(sound, SoundRate);
            double encoder = Timing.LeastCpuSeconds(() => new SpikeEncoder(SoundRate).Encode(sound, 256));
            double command = bench.Cost("pad spikes encode IN -o OUT.json").Seconds;
            Table.Row(name, $"{encoder:F3}", $"{command:F2}");
        }
    }

    private static void PrintSearch(int dimensions, int evaluations)
    {
        Race[] races =
            [.. Enumerable.Range(0, Targets).Select(i => Run(Varied[..dimensions], evaluations, i))];
        Table.Row(
            $"{dimensions}",
            $"{evaluations}",
            $"{Median(race => race.Guided.Value):F3} / {Median(race => race.Random.Value):F3}",
            $"{races.Count(race => race.Lead > 0)} / {races.Count(race => race.Lead < 0)}",
            $"{Median(race => race.Error(race.Guided)):0.0%} / {Median(race => race.Error(race.Random)):0.0%}",
            $"{Median(race => race.Truth.Value):F3}");

        double Median(Func<Race, double> figure) => races.Select(figure).Median();
    }

    /// <summary>The target lies in the middle 60% of each range, and has other noise than the candidates.</summary>
    private static Race Run(Knob[] varied, int evaluations, int index)
    {
        var random = new Design::PadRealtime.Numerics.CounterRandom(1)[index];
        double[] truth = [.. BayesianSearch.RandomPoint(varied.Length, random[0]).Select(x => 0.2 + (0.6 * x))];
        var target = new FrictionPlayer { Seed = { Value = 2 } };
        foreach ((Knob knob, double position) in varied.Zip(truth))
        {
            target[knob].Value = Knobs.ToValue(knob, position);
        }

        FrictionMatcher matcher = Matcher(new FrictionPlayer(), varied, target.Render(Frames, Rate));
        List<Trial> guided = matcher.Search(evaluations, random[1]);
        IEnumerable<Trial> blind = Enumerable.Range(1, evaluations - 1)
            .Select(i => Try(BayesianSearch.RandomPoint(varied.Length, random[2][i])))
            .Prepend(guided[0]);
        return new Race(Try(truth), guided.MinBy(trial => trial.Value)!, blind.MinBy(trial => trial.Value)!);

        Trial Try(double[] point) => new(point, matcher.DistanceAt(point));
    }

    private static void PrintRecording(Recording recording)
    {
        float[] sound = [.. Recording.Resample(recording.Samples, recording.Rate, Rate).Take(Rate)];
        Table.Row(recording.Name, Reached([1]), Reached(TrackedGesture.Of(sound, Rate)));

        string Reached(float[] gesture)
        {
            var player = new FrictionPlayer { Gesture = gesture };
            FrictionMatcher matcher = Matcher(player, [.. Varied[..3], Knob.Level], sound);
            return $"{matcher.Search(40, new(1)).Min(trial => trial.Value):F3}";
        }
    }

    private static FrictionMatcher Matcher(FrictionPlayer player, Knob[] varied, float[] sound) =>
        new(player, varied, new Reference(sound, Encoder, Spikes), SpikeDistance.Usual);

    private sealed record Race(Trial Truth, Trial Guided, Trial Random)
    {
        public double Lead => Random.Value - Guided.Value;

        public double Error(Trial found) => Math.Abs((Hertz(found) / Hertz(Truth)) - 1);

        private static double Hertz(Trial trial) => Knobs.ToValue(Knob.Frequency, trial.Point[0]);
    }
}

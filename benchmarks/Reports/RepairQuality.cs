using PadRealtime.Repair;

namespace PadRealtime.Benchmarks.Reports;

/// <summary>Repair on recordings at their own rates: its fills, what it finds, and its speed.</summary>
internal static class RepairQuality
{
    private static readonly int[] Milliseconds = [2, 5, 10, 20, 50];

    public static void PrintFills(ILookup<string, Recording> groups)
    {
        Table.Start(
            "Mean SNR in dB inside gaps: repair, and autoregressive interpolation",
            ["Recordings", .. Milliseconds.Select(length => $"{length} ms")]);
        foreach (IGrouping<string, Recording> group in groups)
        {
            double Mean(Fill fill, int length) => group
                .SelectMany(r => Gaps.InLoudParts(r.Samples, r.Rate, length, count: 6)
                    .Select(gap => Gaps.Score(fill, r.Samples, r.Rate, gap)))
                .DefaultIfEmpty().Average();
            Table.Row([
                group.Key,
                .. Milliseconds.Select(ms => $"{Mean(Gaps.Repair, ms):F1}, {Mean(Gaps.Autoregressive, ms):F1}")]);
        }
    }

    public static void PrintDetection(ILookup<string, Recording> groups)
    {
        Table.Start(
            "Changes to the recordings as they are, and added damage that is found, with the fall in its error",
            "Recordings", "Seconds", "Changes", "Dropouts", "Clicks", "Clipped samples");
        foreach (IGrouping<string, Recording> group in groups)
        {
            IEnumerable<string> changes = group.SelectMany(r => Run(r.Samples, r.Rate).Changes)
                .CountBy(change => change.Kind).Select(kind => $"{kind.Key}: {kind.Value}").DefaultIfEmpty("none");
            Table.Row(
                group.Key,
                $"{group.Sum(r => (double)r.Samples.Length / r.Rate):F0}",
                string.Join(", ", changes),
                Found(group, DropOut),
                Found(group, Click),
                Found(group, Clip));
        }
    }

    public static void PrintSpeed(Recording recording)
    {
        const int Seconds = 10;
        Table.Start("Times real time on one core, mono", "Rate", "Undamaged", "Five 10 ms gaps a second", "1% clipped");
        foreach (int rate in (int[])[16_000, 48_000, 192_000])
        {
            float[] once = Gaps.AtUnitPower(recording, rate);
            float[] sound = Make(Seconds * rate, i => once[i % once.Length] / 20);
            (float[] holed, float[] clipped) = (Holed(sound, rate), Clip(new("", sound, rate)).Damaged);
            string Speed(float[] input) => $"{Seconds / Timing.LeastCpuSeconds(() => Run(input, rate)):F0}";
            Table.Row($"{rate / 1000} kHz", Speed(sound), Speed(holed), Speed(clipped));
        }
    }

    /// <summary>With five gaps of 10 ms a second.</summary>
    public static float[] Holed(float[] sound, int rate) =>
        Make(sound.Length, i => (i + (rate / 10)) % (rate / 5) < rate / 100 ? float.NaN : sound[i]);

    private static (float[] Output, List<Change> Changes) Run(float[] samples, int rate) =>
        Repairs.Run(new Repairer(), samples, new(rate, 1));

    private static string Found(IEnumerable<Recording> group, Func<Recording, (float[] Damaged, int[] Places)> damage)
    {
        (int found, int all) = (0, 0);
        List<double> gains = [];
        foreach (Recording recording in group)
        {
            (float[] damaged, int[] places) = damage(recording);
            (float[] output, List<Change> changes) = Run(damaged, recording.Rate);
            HashSet<int> changed = [.. changes.SelectMany(c => Enumerable.Range((int)c.Start, (int)c.Frames))];
            (found, all) = (found + places.Count(changed.Contains), all + places.Length);
            if (places.Length > 0)
            {
                gains.Add(Repairs.Snr(recording.Samples, output) - Repairs.Snr(recording.Samples, damaged));
            }
        }

        return $"{100.0 * found / all:F0}%, {gains.Order().ElementAtOrDefault(gains.Count / 2):F0} dB";
    }

    /// <summary>Zeros for 1 to 20 ms, in the loud parts.</summary>
    private static (float[], int[]) DropOut(Recording recording)
    {
        float[] damaged = [.. recording.Samples];
        var random = new Random(1);
        int[] starts = [.. Gaps.InLoudParts(damaged, recording.Rate, 20, count: 8).Select(gap => gap.Start.Value)];
        Array.ForEach(starts, start => Array.Clear(damaged, start, random.Next(1, 21) * recording.Rate / 1000));
        return (damaged, starts);
    }

    /// <summary>Three a second: up to half a millisecond of noise, at one to four times the recording's RMS.</summary>
    private static (float[], int[]) Click(Recording recording)
    {
        float[] damaged = [.. recording.Samples];
        (var random, double rms, int spacing) = (new Random(2), damaged.Rms(), recording.Rate / 3);
        List<int> middles = [];
        for (int start = spacing; start < damaged.Length - spacing; start += spacing)
        {
            (int length, double size) = (1 + random.Next(recording.Rate / 2000), rms * (1 + (3 * random.NextDouble())));
            for (int i = start; i < start + length; i++)
            {
                damaged[i] += (float)(size * (length == 1 ? 1 : random.Gaussian()));
            }

            middles.Add(start + (length / 2));
        }

        return (damaged, [.. middles]);
    }

    /// <summary>The loudest 1% of the samples.</summary>
    private static (float[] Damaged, int[] Places) Clip(Recording recording)
    {
        float[] sound = recording.Samples;
        float level = sound.Select(Math.Abs).Order().ElementAt(sound.Length * 99 / 100);
        return (
            Make(sound.Length, i => Math.Clamp(sound[i], -level, level)),
            [.. Enumerable.Range(0, sound.Length).Where(i => Math.Abs(sound[i]) > level)]);
    }
}

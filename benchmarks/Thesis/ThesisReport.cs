using PadRealtime.Analysis;
using PadRealtime.Benchmarks.Reports;

namespace PadRealtime.Benchmarks.Thesis;

/// <summary>Repeats the experiments of Turner (2010) through the public API. Every SNR is in dB.</summary>
internal static class ThesisReport
{
    private const int Rate = 16_000;

    public static void Print(IReadOnlyList<Recording> speech)
    {
        var claims = new Claims();
        SpokenSentences? sentences = speech.Count > 0 ? new(speech) : null;
        ModelDraws.Print(claims);
        SimpleSignals.PrintGrid(claims);
        sentences?.PrintAxiom(claims);
        SimpleSignals.PrintNoise(claims);
        sentences?.PrintNoise(claims);
        sentences?.PrintGaps(claims);
        CascadeDraws.Print(claims);
        PrintSpeed();
        claims.Print();
        if (sentences is null)
        {
            Console.WriteLine("\nFigures 3.16, 3.19 and 3.27 need recordings of speech, and none was named.");
        }
    }

    private static void PrintSpeed()
    {
        Table.Start(
            "Speed at 16 kHz with every parameter learnt: CPU seconds (times real time)",
            "Method", "Envelope's time-scale", "1 minute", "10 minutes");
        foreach (int milliseconds in (int[])[4, 40])
        {
            float[] sound = Envelope(600 * Rate, milliseconds * Rate / 1000, 1).Times(White(600 * Rate, 2));
            Row("GP-PAD(1)", DemodulationMethod.GpPad1);
            Row("S-PAD", DemodulationMethod.SPad);

            void Row(string name, DemodulationMethod method) =>
                Table.Row(name, $"{milliseconds} ms", Time(method, sound, 60), Time(method, sound, 600));
        }
    }

    private static string Time(DemodulationMethod method, float[] sound, int seconds)
    {
        var demodulator = new Demodulator { Method = method };
        Timing.Timed(() => demodulator.Demodulate(sound.AsSpan(0, seconds * Rate), new(Rate, 1)), out double spent);
        return $"{spent:F2} ({seconds / spent:F0})";
    }
}

using PadRealtime.Analysis;
using PadRealtime.Host.Commands.Tracking;
using PadRealtime.Host.Terminal;
using PadRealtime.IO.Files;

namespace PadRealtime.Host.Commands.Analysing;

/// <summary>One run of <c>demodulate</c>: what it was asked, and afterwards what it learnt.</summary>
internal sealed record DemodulationJob(
    Recording Recording, Subbands Sound, string Method, Demodulator[] Settings, double RowsPerSecond)
{
    /// <summary>What a band has when all of it is missing.</summary>
    private static readonly DemodulationParameters Nothing = new(1000, 0, 0, 0);

    public ChunkedDemodulator Chunks { get; } = new(Sound, Settings, RowsPerSecond);

    public SavedParameters Learnt => new(
        Method,
        Sound.Format.SampleRate,
        Settings[0].NoiseRms,
        [.. Sound.Centres.DefaultIfEmpty().Zip(Chunks.Parameters, (centre, learnt) => (centre, learnt ?? Nothing))]);

    /// <summary>Such as "gppad1, time-scale 12.5 ms".</summary>
    public string Summary =>
        !Sound.Varies ? $"{Method}: silent or constant throughout"
        : Chunks.Parameters.Select(band => band?.TimescaleMs).OfType<double>().ToArray() is [_, ..] timescales
            ? $"{Method}, time-scale {Wording.Range(timescales, "0.#")} ms"
        : Method;
}

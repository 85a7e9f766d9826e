using PadRealtime.Analysis.Cascades;
using PadRealtime.Engine;
using PadRealtime.Threading;

namespace PadRealtime.Analysis;

/// <summary>
/// Splits the envelope of a recording into a product of modulators, each slower than the last (Turner 2010, chapter 4).
/// It keeps no state, so one instance may serve several threads. It allocates, so it is not for an audio thread.
/// </summary>
public sealed record Cascader
{
    /// <summary>The most levels that may be asked for.</summary>
    public const int MostLevels = 6;

    private const int FewestBlocks = 32, MostBlocks = 240_000;

    /// <summary>How many modulators to find; unless set, as many as the sound supports, which may be none.</summary>
    public int? Levels { get; init; }

    /// <summary>No modulator is faster. The default of 5 keeps a voice's pitch in the carrier.</summary>
    public double ShortestTimescaleMs { get; init; } = 5;

    /// <summary>The longest recording that is taken at a sample rate.</summary>
    public double LongestSeconds(int sampleRate) => (double)MostBlocks * BlockFrames(sampleRate) / sampleRate;

    /// <summary>Learns the modulators and everything about them.</summary>
    /// <param name="samples">Interleaved. NaN is missing, and several channels count as their mean power.</param>
    /// <param name="format">Any rate, and any number of channels.</param>
    /// <param name="progress">Receives the share of the work that is done, from 0 to 1.</param>
    /// <param name="cancellation">Ends the work with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="ArgumentException">A setting is out of range, or the sound is too short or long.</exception>
    public Cascade Demodulate(
        ReadOnlySpan<float> samples,
        StreamFormat format,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default)
    {
        Require(Levels is null or (>= 1 and <= MostLevels), $"a cascade has 1 to {MostLevels} levels");
        Require(ShortestTimescaleMs is > 0 and <= 60_000, "the shortest time-scale must be above 0 and at most 60 s");
        var sound = new Sound(samples, format);
        int block = BlockFrames(sound.Rate);
        Require(
            sound.Frames <= (long)MostBlocks * block, $"a cascade takes at most {LongestSeconds(sound.Rate):0.###} s");
        if (sound.Power == 0)
        {
            return new Cascade([], new EnvelopeEstimate(sound.Rate, sound.Frames, sound.Frames, [0], [0], [0]));
        }

        var blocks = Cells.Measure(sound, block, 1);
        Require(
            blocks.Count.Count(count => count > 0) >= FewestBlocks,
            $"a cascade needs at least {1000.0 * FewestBlocks * block / sound.Rate:0.#} ms of sound");

        var scope = new ProgressScope(progress, cancellation);
        LevelSpectrum.Fit spectrum = new LevelSpectrum(blocks).Prune(Levels, scope.Part(0, 0.1));
        Cascade cascade = new CascadeFit(sound, block, spectrum).Run(scope.Part(0.1, 1));
        scope.Report(1);
        return cascade;
    }

    private static void Require(bool isMet, string problem)
    {
        if (!isMet)
        {
            throw new ArgumentException(problem);
        }
    }

    private int BlockFrames(int sampleRate) =>
        (int)Math.Max(2, Math.Ceiling(ShortestTimescaleMs * sampleRate / 1000 / LevelSpectrum.ShortestTimescale));
}

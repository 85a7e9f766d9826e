namespace PadRealtime.Analysis.White;

/// <summary>
/// Where to look in a sound that is too long to learn from whole. Half of the weight is spread evenly and half
/// follows the energy, so that a few calls over a steady background are not missed.
/// </summary>
internal sealed class ExcerptSampler
{
    private const int Hop = 32;

    /// <summary>The share of the attention that comes before each cell.</summary>
    private readonly double[] _before;

    public ExcerptSampler(Sound sound)
    {
        var cells = Cells.Measure(sound, Hop, 1);
        double total = 2 * cells.Count.Sum();
        _before = new double[cells.Length + 1];
        for (int i = 0; i < cells.Length; i++)
        {
            _before[i + 1] = _before[i] + (cells.Count[i] * (1 + (cells.Power[i] / sound.Power)) / total);
        }
    }

    /// <summary>Frames that stand for equal shares of the sampler.</summary>
    public IEnumerable<int> Frames(int count) => Enumerable.Range(0, count)
        .Select(i => Array.BinarySearch(_before, (i + 0.5) / count))
        .Select(found => Hop * (found < 0 ? ~found - 1 : found));

    /// <summary>
    /// At most <paramref name="count"/> excerpts, with weights that make a sum over them stand for the whole sound.
    /// </summary>
    /// <param name="count">How many to draw.</param>
    /// <param name="length">In frames: a multiple of 32.</param>
    public IEnumerable<(int Start, double Weight)> Excerpts(int count, int length) => Frames(count)
        .CountBy(frame => frame / length * length)
        .Select(drawn => (drawn.Key, drawn.Value / (count * (Before(drawn.Key + length) - Before(drawn.Key)))));

    private double Before(int frame) => _before[Math.Min(frame / Hop, _before.Length - 1)];
}

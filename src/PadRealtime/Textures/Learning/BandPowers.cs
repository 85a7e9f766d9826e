using PadRealtime.Filterbanks;
using PadRealtime.Numerics;
using PadRealtime.Textures.Synthesis;

namespace PadRealtime.Textures.Learning;

/// <summary>A recording's power per Hz in each texture band at each hop, and the background under it.</summary>
internal sealed class BandPowers
{
    /// <summary>How much of a filter's delay is taken out: enough that its rise starts with the sound's.</summary>
    private const double Advance = 0.4;

    private const int BackgroundHops = 600;

    /// <summary>Running sums, so that any stretch's mean is a difference.</summary>
    private readonly double[][] _sums;

    private readonly (int Hops, float[] Levels)[] _backgrounds;

    public BandPowers(float[] sound, SynthesisLayout layout)
    {
        (Filters, Hops) = (layout.Filters, sound.Length / layout.Hop);
        _sums = [.. Filters.Select(_ => new double[Hops + 1])];
        int[] advances = [.. Filters.Select(filter => (int)(Advance * filter.Delay / layout.Hop))];
        double[] scales = [.. Filters.Select(filter => 1 / (layout.Hop * filter.Width))];
        float[] energies = new float[TextureBands.Count], silence = new float[layout.Hop];
        GammatoneLanes[] bank = GammatoneLanes.Bank(Filters, channels: 1);
        for (int hop = 0; hop < Hops + advances[0]; hop++)
        {
            for (int group = 0; group < bank.Length; group++)
            {
                Lanes.Vectors(energies.AsSpan())[group] =
                    bank[group].Energy(hop < Hops ? sound.AsSpan(hop * layout.Hop, layout.Hop) : silence);
            }

            for (int band = 0; band < Filters.Length; band++)
            {
                if (hop - advances[band] is >= 0 and int at && at < Hops)
                {
                    _sums[band][at + 1] = _sums[band][at] + (energies[band] * scales[band]);
                }
            }
        }

        // An empty band, as above a codec's limit, has nothing to stand out from.
        double faintest = (1e-7 * Enumerable.Range(0, Filters.Length).Max(
            band => Filters[band].Centre < 200 ? 0 : Mean(band, 0, Hops))) + 1e-20;
        _backgrounds = [.. Enumerable.Range(0, Filters.Length).Select(band => Quiet(band, faintest))];
    }

    public GammatoneBand[] Filters { get; }

    public int Hops { get; }

    /// <summary>Over the hops from one up to another, as far as there are any.</summary>
    public double Mean(int band, int from, int to)
    {
        from = Math.Clamp(from, 0, Hops - 1);
        to = Math.Clamp(to, from + 1, Hops);
        return (_sums[band][to] - _sums[band][from]) / (to - from);
    }

    public float Background(int band, int hop) => _backgrounds[band] is var (hops, levels)
        ? levels[Math.Min(hop / hops, levels.Length - 1)]
        : 0;

    /// <summary>The 30th percentile nearby, of cells long enough that steady noise is 1.3 times that.</summary>
    private (int Hops, float[] Levels) Quiet(int band, double faintest)
    {
        int hops = (int)Math.Max(20, 4000 / Filters[band].Width), reach = BackgroundHops / hops;
        float[] cells = [.. Enumerable.Range(0, Math.Max(1, Hops / hops))
            .Select(cell => (float)Mean(band, cell * hops, (cell + 1) * hops))];
        return (hops, [.. cells.Select((_, i) =>
        {
            float[] near = cells[Math.Max(0, i - reach)..Math.Min(cells.Length, i + reach + 1)];
            Array.Sort(near);
            return (float)((1.3 * near[near.Length * 3 / 10]) + faintest);
        })]);
    }
}

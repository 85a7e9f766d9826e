using PadRealtime.Textures.Synthesis;

namespace PadRealtime.Textures.Learning;

/// <summary>
/// Finds a recording's sharp events, and keeps the envelopes of those that stand out most. The rest stay in the bed.
/// </summary>
internal sealed class EventFit
{
    /// <summary>The mean over the bands of a rise past a factor of e, in nepers.</summary>
    private const double LeastRise = 0.3;

    /// <summary>An event is over when the mean of its bands' heights over the background is less, in nepers.</summary>
    private const double LeastHeight = 0.15;

    /// <summary>In hops: the least time between events, and how far back a rise is judged from.</summary>
    private const int LeastGap = 6, Before = 20;

    /// <summary>Cells in all the events together, which bounds the model's size.</summary>
    private const int MostCells = 1300;

    private readonly BandPowers _powers;
    private readonly SynthesisLayout _layout;
    private readonly int[] _bands;
    private readonly List<Cell[]> _events;

    public EventFit(float[] sound, SynthesisLayout layout)
    {
        (_powers, _layout) = (new BandPowers(sound, layout), layout);
        _bands = [.. Enumerable.Range(0, layout.Filters.Length)];
        int[] onsets = [.. Onsets().OrderByDescending(Height).Take(Foreground.MostEvents)];
        for (int count = onsets.Length; ; count = count * 9 / 10)
        {
            int[] chosen = [.. onsets[..count].Order(), _powers.Hops];
            _events = [.. chosen.Zip(chosen.Skip(1), Cells).Where(cells => cells.Length > 0)];
            if (_events.Sum(cells => cells.Length) <= MostCells)
            {
                break;
            }
        }

        Rest = Remove(sound);
    }

    /// <summary>The recording without them.</summary>
    public float[] Rest { get; }

    /// <param name="other">The other channel, if there is one.</param>
    /// <param name="image">Its levels.</param>
    public SharpEvent[] Events(BandPowers? other, StereoImage? image) => [.. _events.Select(cells =>
    {
        static float Decibels(double power) =>
            (float)Math.Clamp(10 * Math.Log10(power), TextureJson.Quietest, TextureJson.Loudest);
        double Energy(Func<int, Cell, double> density) => 1e-20 + cells.Sum(cell => _bands.Sum(band =>
            cell.Excess[band] > 0 ? density(band, cell) * (cell.To - cell.From) * _layout.Filters[band].Width : 0));
        float top = Decibels(cells.Max(cell => cell.Excess.Max()));
        float pan = other is null ? 0 : Decibels(
            Energy((band, cell) => other.Mean(band, cell.From, cell.To))
            / Energy((band, cell) =>
                _powers.Mean(band, cell.From, cell.To) * Math.Pow(10, image!.Decibels[band] / 10)));
        return new SharpEvent(
            cells[0].From * _layout.HopSeconds,
            Math.Clamp(pan, -Foreground.WidestPan, Foreground.WidestPan),
            top,
            [.. cells.Select(cell => Array.ConvertAll(
                cell.Excess,
                power => power > 0 ? Math.Clamp(top - Decibels(power), 0, SharpEvent.Silent) : SharpEvent.Silent))]);
    })];

    private List<int> Onsets()
    {
        float[] rises = new float[_powers.Hops];
        foreach (int band in _bands)
        {
            int span = (int)Math.Max(2, 1500 / _layout.Filters[band].Width), before = Math.Max(Before, 2 * span);
            for (int t = Before; t < rises.Length; t++)
            {
                double now = _powers.Mean(band, t, t + span);
                double was = Math.E * Math.Max(_powers.Mean(band, t - before, t), _powers.Background(band, t));
                rises[t] += now > was ? MathF.Log((float)(now / was)) / _bands.Length : 0;
            }
        }

        List<int> onsets = [];
        for (int t = Before; t < rises.Length - LeastGap; t++)
        {
            if (rises[t] > LeastRise && rises[t] >= rises[(t - LeastGap)..(t + LeastGap)].Max())
            {
                onsets.Add(t);
            }
        }

        return onsets;
    }

    private double Height(int onset) =>
        _bands.Sum(band => Math.Log(1 + (_powers.Mean(band, onset, onset + 8) / _powers.Background(band, onset))));

    private Cell[] Cells(int onset, int next)
    {
        List<Cell> cells = [];
        for (int i = 0; i + 1 < SharpEvent.Edges.Length && onset + SharpEvent.Edges[i] < next; i++)
        {
            (int from, int to) = (onset + SharpEvent.Edges[i], Math.Min(next, onset + SharpEvent.Edges[i + 1]));
            (float[] excess, double height) = (new float[TextureBands.Count], 0);
            foreach (int band in _bands)
            {
                // Two standard deviations of the background's own mean over such a cell.
                double chance = 2 / Math.Sqrt(Math.Max(1, (to - from) * _layout.Filters[band].Width / 700));
                (double power, double floor) = (_powers.Mean(band, from, to), _powers.Background(band, onset));
                excess[band] = power > floor * (1.2 + chance) ? (float)(power - floor) : 0;
                height += Math.Log(1 + (excess[band] / floor)) / _bands.Length;
            }

            if (i > 2 && height < LeastHeight)
            {
                break;
            }

            cells.Add(new Cell(from, to, excess));
        }

        return cells.Exists(cell => cell.Excess.Max() > 0) ? [.. cells] : [];
    }

    private float[] Remove(float[] sound)
    {
        var cells = new Cell?[_powers.Hops];
        foreach (Cell cell in _events.SelectMany(each => each))
        {
            cells.AsSpan(cell.From..cell.To).Fill(cell);
        }

        int size = (int)BitOperations.RoundUpToPowerOf2((uint)(0.008 * _layout.SampleRate));
        int[] nearest = [.. Enumerable.Range(0, (size / 2) + 1).Select(
            k => Math.Min(TextureBands.Nearest((double)k * _layout.SampleRate / size), _bands.Length - 1))];
        double reach = size / 2.0 / _layout.Hop;
        return LayerRemoval.Without(sound, size, (frame, shares) =>
        {
            double middle = (double)frame * size / LayerRemoval.HopsPerFrame / _layout.Hop;
            int from = (int)Math.Max(0, middle - reach), to = (int)Math.Min(cells.Length, middle + reach + 1);
            if (from >= to || Array.TrueForAll(cells[from..to], cell => cell is null))
            {
                return false;
            }

            (double[] all, double[] kept) = (new double[_bands.Length], new double[_bands.Length]);
            for (int t = from; t < to; t++)
            {
                double weight = Math.Pow(double.CosPi(Math.Min(1, Math.Abs(t + 0.5 - middle) / (reach + 1)) / 2), 4);
                foreach (int band in _bands)
                {
                    double power = _powers.Mean(band, t, t + 1);
                    all[band] += weight * power;
                    kept[band] += weight * (cells[t] is { } cell && cell.Excess[band] > 0
                        ? _powers.Mean(band, cell.From, cell.To) - cell.Excess[band]
                        : power);
                }
            }

            for (int k = 0; k < shares.Length; k++)
            {
                shares[k] = (float)Math.Clamp((kept[nearest[k]] + 1e-30) / (all[nearest[k]] + 1e-30), 0, 1);
            }

            return true;
        });
    }

    /// <summary>The hops from one up to another, and each band's power per Hz over its background.</summary>
    private sealed record Cell(int From, int To, float[] Excess);
}

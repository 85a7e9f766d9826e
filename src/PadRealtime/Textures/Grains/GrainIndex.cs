using PadRealtime.Spectral;
using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Textures.Grains;

/// <summary>What a recording sounds like every 10 ms, for choosing where to leave it and to come back.</summary>
internal sealed class GrainIndex
{
    public const int PerSecond = 100, DepthSteps = 8;

    /// <summary>Bands in a spectrum, and the frames that the background is judged over.</summary>
    private const int Bands = 16, Memory = 30;

    /// <summary>For each frame, in dB: its spectrum, and the background's before it and after it.</summary>
    private readonly float[][] _now, _before, _after;

    public GrainIndex(GrainSource source)
    {
        int rate = source.SampleRate, size = (int)BitOperations.RoundUpToPowerOf2((uint)(0.02 * rate));
        var periodogram = new Periodogram(size);
        double top = Erb.Number(Math.Min(14_000, rate / 2.0));
        int[] edges = [.. Enumerable.Range(0, Bands + 1).Select(
            i => i + 1 + (int)(Erb.Hertz(i * top / Bands) * ((size / 2) - Bands) / (rate / 2.0)))];
        Frames = (int)(source.Seconds * PerSecond);
        float[] bins = new float[periodogram.Fft.PaddedBins];
        float[][] powers = [.. Enumerable.Range(0, Frames).Select(frame =>
        {
            int middle = (int)((long)frame * rate / PerSecond);
            int start = Math.Clamp(middle - (size / 2), 0, source.Channels[0].Length - size);
            Array.Clear(bins);
            Array.ForEach(source.Channels, channel => periodogram.Add(channel.AsSpan(start), bins));
            return edges.Zip(edges.Skip(1), (from, to) => bins[from..to].Sum() + 1e-20f).ToArray();
        })];

        float faintest = 1e-5f * powers.Average(frame => frame.Average());
        _now = [.. powers.Select(frame => Array.ConvertAll(frame, power => 10 * MathF.Log10(power + faintest)))];
        _before = [.. Enumerable.Range(0, Frames).Select(frame => Background(frame - Memory))];
        _after = [.. Enumerable.Range(0, Frames).Select(frame => _before[Math.Min(frame + Memory, Frames - 1)])];
        Heights = [.. Enumerable.Range(0, Frames).Select(frame => Enumerable.Range(0, Bands).Average(
            band => Math.Max(0, _now[frame][band] - Math.Min(_before[frame][band], _after[frame][band]))))];

        float mean = powers.Average(frame => frame.Sum());
        Levels = [.. powers.Select(frame => MathF.Max(1e-4f, frame.Sum() / mean))];
        DepthPowers = [.. Enumerable.Range(0, DepthSteps + 1).Select(step => powers.Zip(
            Levels, (frame, level) => frame.Sum() / mean * MathF.Pow(level, (2f * step / DepthSteps) - 1)).Average())];
    }

    public int Frames { get; }

    /// <summary>How far each frame stands over the background, in dB. Steady noise has about 2.</summary>
    public float[] Heights { get; }

    /// <summary>Each frame's power over the mean.</summary>
    public float[] Levels { get; }

    /// <summary>The mean power with those raised to each depth from 0 to 2.</summary>
    public float[] DepthPowers { get; }

    /// <summary>How audible a join from one frame to another would be, in dB squared.</summary>
    public float Seam(int from, int to) =>
        Distance(_now[from], _now[to]) + (2 * Distance(_before[from], _after[to]));

    private static float Distance(ReadOnlySpan<float> a, ReadOnlySpan<float> b)
    {
        Floats sum = Floats.Zero;
        for (int i = 0; i < Bands / Floats.Count; i++)
        {
            Floats difference = Vectors(a)[i] - Vectors(b)[i];
            sum = MulAdd(difference, difference, sum);
        }

        return Vector.Sum(sum) / Bands;
    }

    private float[] Background(int first)
    {
        float[][] frames = _now.AsSpan(Math.Clamp(first, 0, Frames - Memory), Memory).ToArray();
        float[] levels = new float[Memory];
        return [.. Enumerable.Range(0, Bands).Select(band =>
        {
            for (int i = 0; i < Memory; i++)
            {
                levels[i] = frames[i][band];
            }

            Array.Sort(levels);
            return levels[Memory * 3 / 10];
        })];
    }
}

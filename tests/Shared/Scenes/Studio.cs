using PadRealtime.Spectral;

namespace PadRealtime.Tests.Shared.Scenes;

/// <summary>The dice and the tools from which synthetic scenes are made. Every track has the same length.</summary>
internal sealed class Studio(int seed, int rate)
{
    public const int Length = 1 << 17;

    private static readonly ThreadLocal<RealFft> Fft = new(() => new RealFft(Length));

    private readonly Random _random = new(seed);

    public int Rate => rate;

    public double Seconds => (double)Length / rate;

    public static void Add(float[] track, float[] other, double decibels)
    {
        float gain = (float)(Amplitude(decibels) / Math.Max(other.Rms(), 1e-12));
        for (int i = 0; i < Length; i++)
        {
            track[i] += gain * other[i];
        }
    }

    public static double Amplitude(double decibels) => Math.Exp(decibels * 0.11512925);

    public bool Chance(double probability) => _random.NextDouble() < probability;

    public double Between(double low, double high) => low + ((high - low) * _random.NextDouble());

    /// <summary>Evenly on a logarithmic scale.</summary>
    public double Around(double low, double high) => Math.Exp(Between(Math.Log(low), Math.Log(high)));

    public double Spread(double deviation) => deviation * _random.Gaussian();

    /// <summary>Near enough Gaussian, and much cheaper.</summary>
    public float Hiss() => 2 * (_random.NextSingle() + _random.NextSingle() + _random.NextSingle() - 1.5f);

    /// <summary>
    /// A smooth random curve of about unit variance, for arguments from 0 to <paramref name="range"/>.
    /// </summary>
    public Func<double, double> Wander(double range, double scale)
    {
        double[] knots = [.. Enumerable.Range(0, (int)(range / scale) + 3).Select(_ => Spread(1.15))];
        return x =>
        {
            double position = Math.Clamp(x, 0, range) / scale, t = position - (int)position;
            return double.Lerp(knots[(int)position], knots[(int)position + 1], t * t * (3 - (2 * t)));
        };
    }

    /// <summary>Noise whose spectrum, in dB, is a function of frequency.</summary>
    public float[] Noise(Func<double, double> decibels) => Filter(Signals.Make(Length, _ => Hiss()), decibels);

    public float[] Filter(float[] track, Func<double, double> decibels) => Reshape(track, (re, im) =>
    {
        float gain = 0;
        for (int k = 0; k <= Length / 2; k++)
        {
            gain = k % 8 == 0 ? (float)Amplitude(decibels((k + 4.0) * rate / Length)) : gain;
            (re[k], im[k]) = (re[k] * gain, im[k] * gain);
        }
    });

    /// <summary>Adds a room, whose tail is <paramref name="decibels"/> against the direct sound.</summary>
    public float[] Reverberate(float[] track, double seconds, double decibels)
    {
        double decay = 6.9 / (seconds * rate), height = Amplitude(decibels) * Math.Sqrt(2 * decay);
        float[] room =
            Signals.Make(Length, i => i == 0 ? 1 : i * decay > 8 ? 0 : height * Hiss() * Math.Exp(-decay * i));
        float[] roomRe = new float[Fft.Value!.PaddedBins], roomIm = new float[roomRe.Length];
        Fft.Value.Forward(room, roomRe, roomIm);
        return Reshape(track, (re, im) =>
        {
            for (int k = 0; k < re.Length; k++)
            {
                (re[k], im[k]) = ((re[k] * roomRe[k]) - (im[k] * roomIm[k]), (re[k] * roomIm[k]) + (im[k] * roomRe[k]));
            }
        });
    }

    /// <summary>
    /// Adds harmonics. Their pitch in Hz, and each one's amplitude, are functions of the time since the start.
    /// </summary>
    public void Harmonics(
        float[] track,
        double start,
        double seconds,
        int count,
        Func<double, double> pitch,
        Func<double, int, double, double> amplitude)
    {
        const int Step = 48;
        double[] phases = [.. Enumerable.Range(0, count).Select(_ => Between(0, 1.5))], levels = new double[count];
        int first = (int)(start * rate), end = Math.Min(Length, (int)((start + seconds) * rate));
        for (int at = first; at + Step <= end; at += Step)
        {
            double time = (double)(at + Step - first) / rate, fundamental = pitch(time);
            for (int h = 0; h < count && (levels[h] > 0 || (h + 1) * fundamental < 0.48 * rate); h++)
            {
                double hertz = (h + 1) * fundamental, turn = 2 * Math.PI * hertz / rate;
                double level = hertz >= 0.48 * rate || at + (2 * Step) > end ? 0 : amplitude(time, h + 1, hertz);
                double twice = 2 * Math.Cos(turn), now = Math.Sin(phases[h]), before = Math.Sin(phases[h] - turn);
                for (int i = 0; i < Step && at >= 0; i++)
                {
                    track[at + i] += (float)(now * (levels[h] + ((level - levels[h]) * i / Step)));
                    (now, before) = ((twice * now) - before, now);
                }

                (levels[h], phases[h]) = (level, phases[h] + (turn * Step));
            }
        }
    }

    /// <summary>Adds noise of one resonance, with unit RMS times an amplitude that is a function of time.</summary>
    public void Burst(
        float[] track, double start, double seconds, double centre, double width, Func<double, double> amplitude)
    {
        double angle = 2 * Math.PI * Math.Min(centre, 0.45 * rate) / rate;
        double alpha = Math.Tan(Math.PI * Math.Min(width / rate, 0.3));
        double scale = Math.Sqrt((1 + alpha) / alpha), twice = 2 * Math.Cos(angle), x1 = 0, x2 = 0, y1 = 0, y2 = 0;
        double level = 0;
        for (int i = Math.Max(0, (int)(start * rate)), n = 0; i < Math.Min(Length, (start + seconds) * rate); i++, n++)
        {
            level = n % 8 == 0 ? scale * amplitude((double)n / rate) : level;
            double x = level * Hiss(), y = ((alpha * (x - x2)) + (twice * y1) - ((1 - alpha) * y2)) / (1 + alpha);
            (x2, x1, y2, y1) = (x1, x, y1, y);
            track[i] += (float)y;
        }
    }

    private static float[] Reshape(float[] track, Action<float[], float[]> change)
    {
        RealFft fft = Fft.Value!;
        float[] re = new float[fft.PaddedBins], im = new float[fft.PaddedBins], result = new float[Length];
        fft.Forward(track, re, im);
        change(re, im);
        im[0] = im[Length / 2] = 0;
        fft.Inverse(re, im, result);
        return result;
    }
}

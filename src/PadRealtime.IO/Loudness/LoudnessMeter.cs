using PadRealtime.Engine;

namespace PadRealtime.IO.Loudness;

/// <summary>Integrated loudness by ITU-R BS.1770-4, in constant memory.</summary>
internal sealed class LoudnessMeter
{
    private const double AbsoluteGate = -70, RelativeGate = -10, Quietest = -150, Loudest = 130, BinsPerUnit = 20;

    private readonly double[] _weights;
    private readonly Biquad[] _shelves, _highPasses;
    private readonly int _stepFrames;

    // A block is 400 ms, and they start every 100 ms.
    private readonly double[] _steps = new double[4];
    private readonly (long Count, double Power)[] _blocks =
        new (long, double)[(int)((Loudest - Quietest) * BinsPerUnit)];
    private long _step;
    private int _filled;

    /// <param name="sampleRate">In Hz.</param>
    /// <param name="weights">Each channel's: 1 in front, 1.41 at the side, and 0 for low-frequency effects.</param>
    public LoudnessMeter(int sampleRate, double[] weights)
    {
        // The standard gives its two filters at 48 kHz. These are the analogue ones that yield its coefficients.
        double k = Math.Tan(Math.PI * 1681.9744509555 / sampleRate), q = 0.7071752369554;
        double high = Gain.FromDecibels(3.9998438539733), middle = Math.Pow(high, 0.4996667741545);
        double scale = 1 + (k / q) + (k * k);
        var shelf = new Biquad(
            (high + (middle * k / q) + (k * k)) / scale,
            2 * ((k * k) - high) / scale,
            (high - (middle * k / q) + (k * k)) / scale,
            k,
            q);
        var highPass = new Biquad(1, -2, 1, Math.Tan(Math.PI * 38.1354708760244 / sampleRate), 0.5003270373239);
        (_weights, _stepFrames) = (weights, (int)Math.Round(sampleRate / 10.0));
        (_shelves, _highPasses) = ([.. weights.Select(_ => shelf)], [.. weights.Select(_ => highPass)]);
    }

    public void Add(ReadOnlySpan<float> samples)
    {
        int channels = _weights.Length;
        while (samples.Length >= channels)
        {
            int frames = Math.Min(samples.Length / channels, _stepFrames - _filled);
            for (int channel = 0; channel < channels; channel++)
            {
                (Biquad shelf, Biquad highPass, double energy) = (_shelves[channel], _highPasses[channel], 0);
                for (int i = channel; i < frames * channels; i += channels)
                {
                    double weighted = highPass.Next(shelf.Next(samples[i]));
                    energy += weighted * weighted;
                }

                (_shelves[channel], _highPasses[channel]) = (shelf, highPass);
                _steps[_step % _steps.Length] += _weights[channel] * energy;
            }

            samples = samples[(frames * channels)..];
            if ((_filled += frames) == _stepFrames)
            {
                EndStep();
            }
        }
    }

    /// <summary>In LUFS, as it would be after a gain in dB; null if no block would pass the gate.</summary>
    public double? Integrated(double gain = 0) =>
        MeanAbove(AbsoluteGate - gain) is { } ungated
            ? MeanAbove(Math.Max(AbsoluteGate - gain, ungated + RelativeGate)) + gain
            : null;

    private static double Lufs(double power) => -0.691 + (10 * Math.Log10(power));

    private static int BinOf(double lufs) => (int)((Math.Clamp(lufs, Quietest, Loudest - 1) - Quietest) * BinsPerUnit);

    private void EndStep()
    {
        double power = _steps.Sum() / (_steps.Length * _stepFrames);
        if (++_step >= _steps.Length && Lufs(power) > Quietest)
        {
            ref (long Count, double Power) bin = ref _blocks[BinOf(Lufs(power))];
            bin = (bin.Count + 1, bin.Power + power);
        }

        (_steps[_step % _steps.Length], _filled) = (0, 0);
    }

    private double? MeanAbove(double gate)
    {
        (long Count, double Power)[] above = _blocks[BinOf(gate)..];
        return above.Sum(bin => bin.Count) is > 0 and long count ? Lufs(above.Sum(bin => bin.Power) / count) : null;
    }

    private struct Biquad(double b0, double b1, double b2, double k, double q)
    {
        private readonly double _a1 = 2 * ((k * k) - 1) / (1 + (k / q) + (k * k));
        private readonly double _a2 = (1 - (k / q) + (k * k)) / (1 + (k / q) + (k * k));
        private double _first, _second;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double Next(double x)
        {
            // The offset keeps the state out of the denormal range.
            double y = (b0 * x) + _first;
            (_first, _second) = ((b1 * x) - (_a1 * y) + _second, (b2 * x) - (_a2 * y) + 1e-30);
            return y;
        }
    }
}

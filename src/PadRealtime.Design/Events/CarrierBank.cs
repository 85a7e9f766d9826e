using PadRealtime.Numerics;
using static PadRealtime.Numerics.Lanes;

namespace PadRealtime.Design.Events;

/// <summary>Plays the carriers under their envelopes, with a band in each lane. It does not allocate.</summary>
internal sealed class CarrierBank
{
    /// <summary>The envelopes hold every change slower than this, so the noise is rid of its own.</summary>
    private const double SteadySeconds = 0.004;

    /// <summary>Long enough for the noise to reach its level, in time constants of its filter.</summary>
    private const int RunIn = 12;

    private readonly Carrier[] _carriers;
    private readonly Noise[] _noises;
    private readonly Sinusoid[] _sinusoids;
    private readonly Floats[] _envelopes, _carrier, _sum;
    private readonly (Floats Envelope, Floats NoiseShare, Floats Quiet)[] _loud;
    private readonly float[] _noiseShares;
    private readonly CounterRandom _random;
    private readonly int _sampleRate;
    private readonly (Noise[] Noises, Sinusoid[] Sinusoids, long Frame) _start;
    private long _frame;

    public CarrierBank(Carrier[] carriers, int sampleRate, int mostFrames, CounterRandom random)
    {
        (_carriers, _sampleRate, _random) = (carriers, sampleRate, random[0]);
        _noiseShares = [.. carriers.Select(each => Math.Max(each.NoiseShare, each.Loud is null ? 0 : 1e-3f))];
        int groups = Groups(carriers.Length);
        _loud = [.. Enumerable.Range(0, groups).Select(group => (
            Gather(group, carriers.Length, band => Math.Max(1e-9, carriers[band].Loud?.Envelope ?? 1)),
            Gather(group, carriers.Length, band => carriers[band].Loud?.NoiseShare ?? _noiseShares[band]),
            Gather(group, carriers.Length, band => _noiseShares[band])))];
        (_noises, _sinusoids) = (new Noise[groups], new Sinusoid[groups * Carrier.MostTones]);
        (_envelopes, _carrier, _sum) = (new Floats[groups], new Floats[mostFrames], new Floats[mostFrames]);
        for (int i = 0; i < _sinusoids.Length; i++)
        {
            (int group, int slot) = Math.DivRem(i, Carrier.MostTones);
            _sinusoids[i].Phasor = Pair.Polar(Floats.One, Gather(group, carriers.Length, Phase));

            // A sinusoid that two bands share is in quadrature with itself, so that its powers add.
            double Phase(int band) => Math.Tau * (random[1][(long)ToneOf(band, slot).Hertz].Uniform + (band % 4 / 4.0));
        }

        Tune(1);
        double seconds = RunIn / (Math.Tau * carriers.Min(carrier => carrier.NoiseSpread) * Math.Sqrt(5));
        for (; _frame < Math.Max(seconds, RunIn * SteadySeconds) * sampleRate; _frame += mostFrames)
        {
            for (int group = 0; group < groups; group++)
            {
                WriteNoise(group, _carrier, Floats.One);
            }
        }

        // No warm-up pulls the trigger, and compiling this on the audio thread would drop a block.
        Render(_envelopes, new float[mostFrames]);
        _start = ([.. _noises], [.. _sinusoids], _frame);
    }

    /// <summary>Goes back to the start, and to the recording's pitch.</summary>
    public void Reset()
    {
        _start.Noises.CopyTo(_noises, 0);
        _start.Sinusoids.CopyTo(_sinusoids, 0);
        Array.Clear(_envelopes);
        _frame = _start.Frame;
    }

    /// <summary>Multiplies every frequency by a ratio. What would pass half the sample rate fades out.</summary>
    public void Tune(float ratio)
    {
        float radians = ratio * MathF.Tau / _sampleRate;
        for (int group = 0; group < _noises.Length; group++)
        {
            Floats centre = default, spread = default, share = default;
            for (int lane = 0; lane < Math.Min(Floats.Count, _carriers.Length - (group * Floats.Count)); lane++)
            {
                int band = (group * Floats.Count) + lane;
                centre = centre.WithElement(lane, _carriers[band].NoiseHertz);
                spread = spread.WithElement(lane, _carriers[band].NoiseSpread);
                share = share.WithElement(lane, _noiseShares[band]);
            }

            // Four poles of half-width b spread the power by b / √5.
            Floats radius = Exp(-Clamp(spread * radians * MathF.Sqrt(5), 1e-4f, 2));
            ref Noise noise = ref _noises[group];
            (noise.Pole, noise.Input) = (Pair.Polar(radius, centre * radians), Floats.One - radius);
            noise.Amplitude = Amplitude(share, centre * radians);
            for (int slot = 0; slot < Carrier.MostTones; slot++)
            {
                for (int lane = 0; lane < Floats.Count; lane++)
                {
                    Tone tone = ToneOf((group * Floats.Count) + lane, slot);
                    (centre, share) = (centre.WithElement(lane, tone.Hertz), share.WithElement(lane, tone.Share));
                }

                ref Sinusoid sinusoid = ref _sinusoids[(group * Carrier.MostTones) + slot];
                sinusoid.Turn = Pair.Polar(Floats.One, centre * radians);
                sinusoid.Amplitude = Amplitude(share, centre * radians);
            }
        }
    }

    /// <summary>Fills the output while each band's envelope moves in a straight line to its target.</summary>
    /// <param name="targets">The envelopes at its end.</param>
    /// <param name="output">One step.</param>
    /// <param name="isSharp">Whether those that rise are there at once.</param>
    public void Render(ReadOnlySpan<Floats> targets, Span<float> output, bool isSharp = false)
    {
        Span<Floats> sum = _sum.AsSpan(0, output.Length), carrier = _carrier.AsSpan(0, output.Length);
        sum.Clear();
        for (int group = 0; group < _noises.Length; group++)
        {
            Floats envelope = isSharp ? Max(_envelopes[group], targets[group]) : _envelopes[group];
            Floats slope = (targets[group] - envelope) / output.Length;
            _envelopes[group] = targets[group];
            (Floats loud, Floats loudShare, Floats quiet) = _loud[group];
            Floats least = All(1e-3f), near = Clamp(targets[group] / Max(loud, All(1e-9f)), 1e-6f, 1);
            Floats share = MulAdd(loudShare - quiet, near * near, quiet);
            Floats tones = Vector.SquareRoot(Max(Floats.One - share, least) / Max(Floats.One - quiet, least));
            WriteNoise(group, carrier, Vector.SquareRoot(Max(share, least) / Max(quiet, least)));
            for (int i = group * Carrier.MostTones; i < (group + 1) * Carrier.MostTones; i += 2)
            {
                AddSinusoids(ref _sinusoids[i], ref _sinusoids[i + 1], tones, carrier);
            }

            for (int i = 0; i < sum.Length; i++, envelope += slope)
            {
                sum[i] = MulAdd(envelope, carrier[i], sum[i]);
            }
        }

        for (int i = 0; i < sum.Length; i++)
        {
            output[i] = Vector.Sum(sum[i]);
        }

        _frame += output.Length;
    }

    private static Floats Amplitude(Floats share, Floats radians) =>
        Vector.SquareRoot(2 * share) * Clamp((All(MathF.PI) - radians) * 10, 0, 1);

    /// <summary>Two at a time, since each turn of a phasor must wait for the last.</summary>
    private static void AddSinusoids(ref Sinusoid first, ref Sinusoid second, Floats gain, Span<Floats> carrier)
    {
        if (first.Amplitude + second.Amplitude == Floats.Zero)
        {
            return;
        }

        (Pair a, Pair b, Pair turnA, Pair turnB) = (first.Phasor, second.Phasor, first.Turn, second.Turn);
        (Floats levelA, Floats levelB) = (first.Amplitude * gain, second.Amplitude * gain);
        foreach (ref Floats sample in carrier)
        {
            a = a.Times(turnA, default);
            b = b.Times(turnB, default);
            sample = MulAdd(levelA, a.Re, MulAdd(levelB, b.Re, sample));
        }

        (first.Phasor, second.Phasor) = (a.Unit, b.Unit);
    }

    private void WriteNoise(int group, Span<Floats> carrier, Floats gain)
    {
        ref Noise noise = ref _noises[group];
        (Pair a, Pair b, Pair c, Pair d) = (noise.A, noise.B, noise.C, noise.D);
        (Pair pole, Floats input, Floats power) = (noise.Pole, noise.Input, noise.Power);
        Floats pace = All((float)(1 / (SteadySeconds * _sampleRate)));
        for (int i = 0; i < carrier.Length; i++)
        {
            _random[_frame + i].Draw(group, out Floats re, out Floats im);
            a = a.Times(pole, new Pair(re, im).Scaled(input));
            b = b.Times(pole, a.Scaled(input));
            c = c.Times(pole, b.Scaled(input));
            d = d.Times(pole, c.Scaled(input));
            power = MulAdd(pace, d.Power - power, power);
            carrier[i] = noise.Amplitude * gain * d.Re / Vector.SquareRoot(power + All(1e-20f));
        }

        (noise.A, noise.B, noise.C, noise.D, noise.Power) = (a, b, c, d, power);
    }

    private Tone ToneOf(int band, int slot) =>
        band < _carriers.Length && slot < _carriers[band].Tones.Length ? _carriers[band].Tones[slot] : default;

    /// <summary>A complex number in each lane.</summary>
    private readonly struct Pair(Floats re, Floats im)
    {
        public readonly Floats Re = re, Im = im;

        public Floats Power => MulAdd(Re, Re, Im * Im);

        public Pair Unit => Scaled(Floats.One / Vector.SquareRoot(Power));

        public static Pair Polar(Floats radius, Floats angle) =>
            new(radius * Vector.Cos(angle), radius * Vector.Sin(angle));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Pair Scaled(Floats by) => new(Re * by, Im * by);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Pair Times(Pair by, Pair plus) =>
            new(MulAdd(Re, by.Re, MulAdd(Im, -by.Im, plus.Re)), MulAdd(Re, by.Im, MulAdd(Im, by.Re, plus.Im)));
    }

    private struct Noise
    {
        public Pair Pole, A, B, C, D;
        public Floats Input, Power, Amplitude;
    }

    private struct Sinusoid
    {
        public Pair Phasor, Turn;
        public Floats Amplitude;
    }
}

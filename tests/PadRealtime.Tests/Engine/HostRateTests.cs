using PadRealtime.Denoising;
using PadRealtime.Engine;
using PadRealtime.Envelopes;

namespace PadRealtime.Tests.Engine;

/// <summary>A plugin cannot choose its rate, so its processors work far outside the library's range.</summary>
public class HostRateTests
{
    public static TheoryData<int> Rates { get; } =
    [
        StreamFormat.MinHostRate, 1_235, 1_500, 2_124, 4_000, 12_346, 45_679, 123_457, 384_000, 768_000, 1_234_568,
        StreamFormat.MaxHostRate,
    ];

    [Theory]
    [MemberData(nameof(Rates))]
    public void TheDenoiserTurnsNoiseDownAndKeepsAToneInTime(int rate)
    {
        // The noise has the same density at every rate.
        int length = 3 * rate / 2, onset = rate;
        float[] noise = White(length, 1, rms: 0.001 * Math.Sqrt(rate / 1000.0));
        float[] tone = Make(length, i => i < onset ? 0 : 0.2 * Math.Sin(2 * Math.PI * 223 * (i - onset) / rate));
        float[] input = tone.Plus(noise);
        Range pause = (rate / 2)..(rate * 9 / 10), note = (rate * 11 / 10)..(rate * 14 / 10);
        foreach (double lag in (double[])[0, 12, 25, 40, 64])
        {
            var denoiser = new Denoiser { Lag = { Value = lag } };
            float[] output = Run(denoiser, input, rate);
            Assert.InRange(denoiser.Latency * 1000.0 / rate, Math.Max(lag, 10) - 9.5, Math.Max(lag, 10));
            Assert.True(Array.TrueForAll(output, float.IsFinite));
            Assert.InRange(Decibels(output[pause].Rms() / noise[pause].Rms()), -19, rate < 8_000 ? -8 : -15);
            Assert.InRange(Decibels(output[note].Rms() / tone[note].Rms()), -0.5, 0.5);
            Assert.InRange(Denoised.SiSdr(tone[note], output[note]), 25, 100);
        }

        Assert.True(noise.SequenceEqual(Run(new Denoiser().With("reduction=0"), noise, rate)));
    }

    [Theory]
    [MemberData(nameof(Rates))]
    public void TheShaperFindsTheEnvelopeOfAToneInTime(int rate)
    {
        float[] envelope = Make(rate, i => 0.05 * Math.Exp(0.7 * Math.Sin(2 * Math.PI * 3 * i / rate)));
        float[] input = Tone(rate, 223, rate).Times(envelope);
        Range settled = (rate * 3 / 10)..(rate * 9 / 10);
        foreach (string settings in (string[])["lag=0", "lag=1.7", "lag=20", "lag=20 method=gppad", "lag=500"])
        {
            EnvelopeShaper shaper = new EnvelopeShaper().With(settings);
            Assert.True(input.SequenceEqual(Run(shaper, input, rate)));
            Assert.Equal(Math.Round(shaper.Lag.Value * rate / 1000), shaper.Latency);
            float[] found = Run(shaper.With("output=envelope"), input, rate);
            Assert.InRange(Snr(envelope[settled], found[settled]), shaper.Lag.Value < 20 ? 10 : 20, 100);
            Assert.InRange(Decibels(Run(shaper.With("output=carrier"), input, rate)[settled].Rms()), -21, -19);
        }
    }

    [Fact]
    public void AnyRateAndLagGiveFiniteSoundWithoutAllocating()
    {
        var random = new Random(2);
        for (int trial = 0; trial < 80; trial++)
        {
            // Most trials are at low rates, where a hop is a handful of samples.
            double place = Math.Pow(random.NextDouble(), 4);
            int rate = (int)(StreamFormat.MinHostRate
                * Math.Pow((double)StreamFormat.MaxHostRate / StreamFormat.MinHostRate, place));
            var format = new StreamFormat(rate, 1 + (trial % 2));
            Processor[] processors =
            [
                new Denoiser { Lag = { Value = 64 * random.NextDouble() }, Learn = { Value = random.Next(2) } },
                new EnvelopeShaper
                {
                    Lag = { Value = 500 * Math.Pow(random.NextDouble(), 4) },
                    Timescale = { Value = 2 * Math.Pow(1000, random.NextDouble()) },
                    Depth = { Value = 2 * random.NextDouble() },
                    Output = { Value = random.Next(3) },
                    Method = { Value = random.Next(2) },
                },
            ];
            foreach (Processor processor in processors)
            {
                float[] sound = Chaos(format.Channels * Math.Max(20_000, rate / 8), trial);
                processor.Prepare(format, upstreamLatency: 0);
                Assert.Equal(0, Allocation.During(() => processor.Process(sound)));
                Assert.True(Array.TrueForAll(sound, float.IsFinite), $"{processor.Id}, trial {trial}");
            }
        }
    }

    private static float[] Run(Processor processor, float[] input, int rate)
    {
        processor.Prepare(new StreamFormat(rate, 1), upstreamLatency: 0);
        float[] output = [.. input, .. new float[processor.Latency]];
        processor.Process(output);
        return output[processor.Latency..];
    }
}

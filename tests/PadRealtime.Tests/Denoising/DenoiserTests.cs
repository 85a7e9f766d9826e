using CsCheck;
using PadRealtime.Denoising;
using PadRealtime.Engine;
using static PadRealtime.Tests.Shared.Denoised;

namespace PadRealtime.Tests.Denoising;

/// <summary>What the denoiser promises beyond the contract of every processor.</summary>
public class DenoiserTests
{
    private const int Rate = 22_050;

    private static readonly float[] Sound =
        Envelope(3 * Rate, 2000, 1).Times(Buzz(3 * Rate, 130, Rate)).Plus(White(3 * Rate, 2, rms: 0.005));

    [Theory]
    [InlineData(8_000)]
    [InlineData(11_025)]
    [InlineData(44_100)]
    [InlineData(48_000)]
    [InlineData(192_000)]
    public void TheLatencyIsWithinTheLagAndIsWhereTheSoundComesOut(int rate)
    {
        foreach (double lag in (double[])[0, 12, 25, 40, 64])
        {
            var denoiser = new Denoiser { Lag = { Value = lag } };
            float[] click = Make(rate / 2, i => i == rate / 4 ? 1 : 0).Plus(White(rate / 2, 3, rms: 1e-3));
            float[] output = denoiser.Run(click, rate);
            Assert.InRange(denoiser.Latency * 1000.0 / rate, Math.Max(lag, 10) - 8.5, Math.Max(lag, 10));
            Assert.Equal(rate / 4, Array.IndexOf(output, output.Max()));
        }
    }

    [Theory]
    [InlineData("reduction=0")]
    [InlineData("bypass=on residual=on")]
    [InlineData("dry=1")]
    [InlineData("keep=speech reduction=0")]
    [InlineData("keep=speech gate=on bypass=on")]
    public void TheInputComesOutExactlyAndInTime(string settings) =>
        Assert.True(Sound.SequenceEqual(new Denoiser().With(settings).Run(Sound, Rate, channels: 2)));

    [Fact]
    public void WhatIsKeptAndWhatIsRemovedAddUpToTheInput()
    {
        float[] kept = Denoise(Sound, Rate), removed = Denoise(Sound, Rate, "residual=on");
        Assert.InRange(SiSdr(Sound, kept.Plus(removed)), 110, double.PositiveInfinity);
        Assert.InRange(removed.Rms(), 0.003, 0.007);
        Assert.InRange(SiSdr(Sound.Plus(kept), Denoise(Sound, Rate, "dry=0.5")), 110, double.PositiveInfinity);
    }

    [Fact]
    public void ControlsMoveWithoutClicksOrAllocation()
    {
        const double Step = 2 * Math.PI * 60 / Rate;
        float[] hum = Make(10 * Rate, i => Math.Sin(Step * i));
        var denoiser = new Denoiser { Profile = NoiseProfile.Learn(hum, new StreamFormat(Rate, 1)) };
        denoiser.Prepare(new StreamFormat(Rate, 1));
        var random = new Random(4);
        Parameter[] live = [.. denoiser.Parameters.Where(parameter => parameter.IsLive)];
        Assert.Equal(0, Allocation.During(() =>
        {
            for (int start = 0; start < hum.Length; start += 735)
            {
                Parameter parameter = live[random.Next(live.Length)];
                parameter.Value = random.Next(2) == 0 ? parameter.Minimum : parameter.Maximum;
                denoiser.Process(hum.AsSpan(start, 735));
            }
        }));

        Assert.InRange(hum.Zip(hum.Skip(1), (a, b) => Math.Abs(a - b)).Skip(Rate / 10).Max(), Step / 2, 2 * Step);
    }

    [Theory]
    [InlineData("keep=sound")]
    [InlineData("keep=speech")]
    public void DamageIsForgotten(string keep)
    {
        float[] clean = [.. Sound, .. Sound, .. Sound, .. Sound], expected = Denoise(clean, Rate, keep);
        float[] damages = [float.NaN, float.NegativeInfinity, float.MaxValue, 0, float.Epsilon, 1, 9e5f];
        foreach (float damage in damages)
        {
            float[] damaged = Make(clean.Length, i => i is > Rate and < Rate + 2000 ? damage : clean[i]);
            float[] output = Denoise(damaged, Rate, keep);
            Assert.True(output.All(float.IsFinite));
            Assert.InRange(SiSdr(expected[^Rate..], output[^Rate..]), 25, double.PositiveInfinity);
        }
    }

    [Fact]
    public void AnySettingsOnAnyStreamNeverAddEnergy()
    {
        Gen<string> settings = Gen.Select(
            Gen.Int[0, 60],
            Gen.Int[0, 64],
            Gen.OneOf("0.5", "30"),
            Gen.OneOf("on", "off"),
            Gen.OneOf("sound", "speech"),
            (reduction, lag, adaptation, learn, keep) =>
                $"reduction={reduction} lag={lag} adaptation={adaptation} learn={learn} keep={keep}");
        Gen.Select(settings, Gen.Int[8_000, 50_000], Gen.Int[1, 3], Gen.Int).Sample(
            (text, rate, channels, seed) =>
            {
                float[] input = Chaos(rate * channels, seed);
                float[] output = new Denoiser().With(text).Run(input, rate, channels);
                Assert.InRange(output.Rms(), 0, 1.1 * input.Select(x => float.IsFinite(x) ? x : 0).Rms());
            },
            seed: "0N0XIzNsQ0O2",
            iter: 60,
            threads: 1);
    }

    [Fact]
    public void WhatIsLearntAfterAProfileWasSetCanBeRead()
    {
        var denoiser = new Denoiser { Learn = { Text = "on" } };
        denoiser.Prepare(new(16_000, 1));
        denoiser.Process(White(16_000, 1, rms: 0.1));
        denoiser.Profile = null;
        Assert.Null(denoiser.Profile);

        denoiser.Process(White(16_000, 2, rms: 0.1));
        Assert.Equal(1, denoiser.Profile!.Density.Average() / (0.01 / 16_000), 0.1);
    }
}

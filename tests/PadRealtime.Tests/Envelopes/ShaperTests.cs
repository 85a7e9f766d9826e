using PadRealtime.Engine;
using PadRealtime.Envelopes;

namespace PadRealtime.Tests.Envelopes;

/// <summary>The shaper on sound whose modulation is known.</summary>
[Trait("Kind", "Vector")]
public class ShaperTests
{
    private const int Rate = 44_100, Length = 4 * Rate;

    /// <summary>6 dB either way, four times a second.</summary>
    private static readonly float[] Tremolo =
        Make(Length, i => 0.03 * Math.Pow(10, 0.3 * Math.Sin(2 * Math.PI * 4 * i / Rate)));

    private static readonly float[] Note = Tone(Length, 1000, Rate);

    private static readonly float[] Rough = Envelope(Length, 1500, 1).Times(White(Length, 2, rms: 4));

    private static readonly Range Settled = Rate..(3 * Rate);

    [Theory]
    [InlineData(0, "kalman")]
    [InlineData(0.5, "kalman")]
    [InlineData(1.5, "kalman")]
    [InlineData(2, "kalman")]
    [InlineData(0, "gppad")]
    [InlineData(2, "gppad")]
    public void DepthScalesTheModulationAndKeepsThePower(double depth, string method)
    {
        foreach (float[] carrier in (float[][])[Note, White(Length, 3), Buzz(Length, 200, Rate)])
        {
            float[] input = carrier.Times(Tremolo);
            float[] output = new EnvelopeShaper { Depth = { Value = depth } }.With($"method={method}").Run(input, Rate);
            Assert.InRange(Swing(output[Settled]) - (6 * depth), -0.4, 0.4);
            Assert.InRange(Decibels(output[Settled].Rms() / input[Settled].Rms()), -0.6, 0.6);
        }
    }

    [Fact]
    public void TheEnvelopeIsTheTrueOneAndTimesTheCarrierIsTheInput()
    {
        float[] input = White(Length, 3).Times(Tremolo);
        float[] envelope = Shape(input, "output=envelope")[Settled], carrier = Shape(input, "output=carrier")[Settled];
        Assert.InRange(Snr(Tremolo[Settled], envelope), 22, 100);
        Assert.InRange(Decibels(carrier.Rms()), -20.2, -19.8);
        Assert.InRange(Snr(input[Settled], [.. carrier.Times(envelope).Select(x => 10 * x)]), 60, 200);
    }

    [Fact]
    public void TheMeterReadsTheEnvelopeThatIsLeaving()
    {
        EnvelopeShaper shaper = new EnvelopeShaper().With("output=envelope");
        shaper.Prepare(new StreamFormat(Rate, 2));
        foreach (float[] block in Rough.Select(x => 10 * x).Chunk(202))
        {
            shaper.Process(block);
            Assert.Equal(Math.Min(1, block[^1]), shaper.Meters.Single().Value, tolerance: 1e-6);
        }
    }

    [Theory]
    [InlineData("")]
    [InlineData("lag=0 range=0")]
    [InlineData("lag=133.3 method=gppad timescale=2")]
    public void AtADepthOfOneTheInputComesOutExactlyWithSilenceForWhatIsMissing(string settings)
    {
        float[] input = Chaos(Length, 4);
        float[] expected = [.. input.Select(x => Processor.IsSound(x) ? x : 0)];
        Assert.True(expected.SequenceEqual(new EnvelopeShaper().With(settings).Run(input, Rate, channels: 2)));
    }

    [Theory]
    [InlineData("depth=0", 0)]
    [InlineData("depth=2", 0)]
    [InlineData("output=carrier", 0)]
    [InlineData("depth=0", 1e-3)]
    [InlineData("depth=2", 1e-3)]
    [InlineData("output=carrier range=80", 1e-3)]
    [InlineData("output=carrier method=gppad", 1e-3)]
    [InlineData("output=carrier", 0.02)]
    public void TheEdgesOfANoteMakeNoSpike(string settings, double background)
    {
        // The notes start and stop at every place in a hop.
        const int Period = 8_827;
        float[] gate = Make(Length, i => i % Period < Period / 2 ? background : 0.2);
        float[] output = Shape(Note.Times(gate), settings);
        for (int start = Period / 2; start + Period < Length; start += Period)
        {
            int end = start + (Period / 2);
            double edges = Peak(output[(start - 200)..(end + 200)]);
            double middle = Peak(output[(start + 1500)..(end - 1500)]);
            Assert.InRange(Decibels(edges / middle), 0, 3);
        }
    }

    [Fact]
    public void RangeLimitsTheBoostOfAPause()
    {
        float[] input = White(Length, 5).Times(Make(Length, i => i < Rate ? 0.1 : 1e-4));
        Range pause = (Rate * 3 / 2)..(2 * Rate);
        foreach (string settings in (string[])["depth=0 range=15", "output=carrier range=15"])
        {
            Assert.Equal(15, Decibels(Shape(input, settings)[pause].Rms() / input[pause].Rms()), tolerance: 0.01);
        }
    }

    [Fact]
    public void ABangIsForgottenInSeconds()
    {
        float[] input = Tone(8 * Rate, 1000, Rate).Times(Make(8 * Rate, i => i < Rate / 10 ? 0.7 : 0.003));
        Assert.All(
            (string[])["depth=0", "depth=2"],
            settings => Assert.InRange(Decibels(Shape(input, settings)[(5 * Rate)..].Rms() / 0.003), -0.5, 0.5));
    }

    [Theory]
    [InlineData("depth=2", true)]
    [InlineData("depth=0 range=80 lag=3", true)]
    [InlineData("depth=2 lag=0", false)]
    [InlineData("depth=0 range=80 lag=1", false)]
    public void ABoostMakesNoOversAndWithALagNoClipping(string settings, bool seesAhead)
    {
        // Clipping would change the balance between a loud channel and its quiet copy.
        float[] input = Make(2 * Length, i => (i % 2 == 0 ? 0.9f : 0.9f / 64) * MathF.Tanh(4 * Rough[i / 2]));
        float[] output = new EnvelopeShaper().With(settings).Run(input, Rate, channels: 2);
        Assert.InRange(Peak(output), 0.9, ShapingGain.Ceiling);
        int clipped = output.Chunk(2).Count(frame => Math.Abs(frame[0] - (64 * frame[1])) > 1e-6);
        Assert.InRange(clipped, 0, seesAhead ? 0 : Length / 100);
    }

    [Fact]
    public void ControlsMoveWithoutClicksOrAllocation()
    {
        var shaper = new EnvelopeShaper();
        shaper.Prepare(new StreamFormat(Rate, 1));
        float[] sound = Tone(Length, 300, Rate).Times(Tremolo);
        var random = new Random(6);
        Assert.Equal(0, Allocation.During(() =>
        {
            for (int start = 0; start < Length; start += 2205)
            {
                (shaper.Output.Value, shaper.Depth.Value) = (random.Next(3), random.Next(3));
                (shaper.Level.Value, shaper.Range.Value) = (random.Next(-12, 1), random.Next(40));
                shaper.Timescale.Value = random.Next(10, 100);
                shaper.Process(sound.AsSpan(start, 2205));
            }
        }));

        // The tone alone bends by 0.002 of its height a sample; a step would show at its full size.
        float[] bend = Make(Length - Rate, i => sound[i + 2000] - (2 * sound[i + 2001]) + sound[i + 2002]);
        Assert.InRange(Peak(bend) / Peak(sound), 0, 0.005);
    }

    [Theory]
    [InlineData("depth=2 level=-48")]
    [InlineData("output=envelope level=-48")]
    [InlineData("output=carrier range=80")]
    public void AFadeToNothingEndsInZerosAndNeverInDenormals(string settings)
    {
        float[] output = Shape(Note.Times(Make(Length, i => Math.Exp(-40.0 * i / Rate))), settings);
        Assert.DoesNotContain(output, float.IsSubnormal);
        Assert.Equal(0, Peak(output[^Rate..]));
    }

    private static float[] Shape(float[] input, string settings) =>
        new EnvelopeShaper().With(settings).Run(input, Rate);

    private static double Peak(float[] samples) => samples.Max(Math.Abs);

    /// <summary>The amplitude, in dB, of the part of the level that moves with <see cref="Tremolo"/>.</summary>
    private static double Swing(float[] samples)
    {
        const int Window = Rate / 100;
        return 2 * samples.Chunk(Window)
            .Select((window, i) => Decibels(window.Rms()) * Math.Sin(2 * Math.PI * 4 * (i + 0.5) * Window / Rate))
            .Average();
    }

    [Fact]
    public void ASideChainThatShapesGivesTheSoundItsEnvelope()
    {
        const int SampleRate = 16_000;
        float[] envelope = Make(2 * SampleRate, i => 0.02 * Math.Exp(Math.Sin(i * 0.0008)));
        float[] key = [.. envelope.Times(Tone(envelope.Length, 2000, SampleRate)), .. new float[SampleRate]];
        EnvelopeShaper shaper = new EnvelopeShaper().With("side=shape threshold=-60 amount=40 release=0");
        int read = 0;
        shaper.SideChain!.Read = room => key.AsSpan((read += room.Length) - room.Length, room.Length).CopyTo(room);
        float[] sound = Make(envelope.Length, i => i % 2 == 0 ? 0.1 : -0.1);

        float[] output = shaper.Run(sound, SampleRate);

        Assert.InRange(Snr(envelope[4000..^4000], Array.ConvertAll(output[4000..^4000], Math.Abs)), 20, 100);
    }
}

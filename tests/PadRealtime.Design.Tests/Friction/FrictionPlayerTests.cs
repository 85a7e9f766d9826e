using PadRealtime.Design.Friction;
using PadRealtime.Engine;
using PadRealtime.Numerics;

namespace PadRealtime.Design.Tests.Friction;

public sealed class FrictionPlayerTests
{
    private const int Rate = 16_000;

    private static readonly int[] Rates = [8000, 11_025, 44_100, 48_000, 96_000, 192_000];

    [Fact]
    public void ThePitchFollowsTheFrequencyAtEveryRate()
    {
        for (int hertz = 400, trial = 0; hertz <= 1500; hertz += 25, trial++)
        {
            int rate = Rates[trial % Rates.Length];
            float[] sound = new FrictionPlayer().With($"frequency={hertz}").Render(rate / 2, rate)[(rate / 4)..];

            Assert.Equal(1, Pitch.Of(sound, rate) / hertz, 0.025);
            Assert.InRange(sound.Rms(), 0.13, 0.17);
        }
    }

    [Fact]
    public void ScrapingIsAsLoudAtEveryRate()
    {
        double[] levels = [.. Rates.Select(rate => Decibels(
            new FrictionPlayer().With("velocity=1 noise=3 decay=0.01").Render(rate, rate).Rms()))];

        Assert.InRange(levels.Max() - levels.Min(), 0, 1);
    }

    [Fact]
    public void TheBlockSizeChangesNothingAndTheSeedDoes()
    {
        float[] input = Chaos(Rate, 1);
        float[] Play(int block, int seed) =>
            new FrictionPlayer().With($"excite=on trigger=1 seed={seed}").Run(input, 22_050, 2, block);

        Assert.Equal(Play(1, 1), Play(777, 1));
        Assert.NotEqual(Play(64, 1), Play(64, 2));
    }

    [Fact]
    public void TheMechanismStaysBoundedWhereverTheKnobsJump()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 300; trial++)
        {
            int rate = Rates[trial % Rates.Length];
            var contact = new Contact(rate, new CounterRandom(1));
            (double[] frames, double[] knobs) = (new double[rate / 1000], []);
            for (int hop = 0; hop < 120; hop++)
            {
                if (hop % 40 == 0)
                {
                    // Half of the knobs are at an end of their range.
                    knobs = [.. Enum.GetValues<Knob>().Select(k => Knobs.ToValue(k, (2 * random.NextDouble()) - 0.5))];
                    contact.Tune(knobs);
                    contact.Strike(knobs[(int)Knob.Impact]);
                }

                contact.Render(2 * knobs[(int)Knob.Velocity], frames);
                Assert.True(frames.All(frame => Math.Abs(frame) < 100), $"trial {trial}: {string.Join(' ', knobs)}");
            }
        }
    }

    [Fact]
    public void MovingEveryControlAllocatesNothingAndNeverClips()
    {
        var (random, player) = (new Random(2), new FrictionPlayer());
        Parameter[] controls = [.. player.Parameters.Where(parameter => parameter.IsLive)];
        float[] sound = Chaos(10 * Rate, 3);
        player.With("trigger=1").Render(Rate, Rate);

        Assert.Equal(0, Allocation.During(() =>
        {
            for (int start = 0; start < sound.Length; start += 100)
            {
                Parameter control = controls[random.Next(controls.Length)];
                control.Value = random.Next(2) == 0 ? control.Minimum : control.Maximum;
                player.Process(sound.AsSpan(start, 100));
            }
        }));
        Assert.InRange(sound.Max(Math.Abs), 0.5, 0.99);
        Assert.DoesNotContain(sound, sample => float.IsNaN(sample) || float.IsSubnormal(sample));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    public void TheStateComesToRestWithoutDenormals(int force)
    {
        var player = new FrictionPlayer().With($"force={force} decay=0.005");
        var contact = new Contact(Rate, new CounterRandom(1));
        contact.Tune([.. player.Parameters.Select(knob => knob.Value)]);
        contact.Strike(1);
        double[] frames = new double[Rate / 1000];
        for (int hop = 0; hop < 2000; hop++)
        {
            contact.Render(hop < 10 ? 0.1 : 0, frames);
            Assert.DoesNotContain(frames, frame => frame != 0 && Math.Abs(frame) < 1e-200);
        }

        Assert.InRange(frames.Max(Math.Abs), 0, 1e-10);
    }

    [Fact]
    public void AnInputsEnvelopeAndAGestureBothMoveTheSlider()
    {
        static bool IsOn(double seconds) => seconds is >= 0.1 and < 0.5;
        float[] input = Make(Rate, i => IsOn((double)i / Rate) ? 0.25 * Math.Sin(i) : 0);
        float[] gesture = Make(600, i => IsOn(i / 1000.0) ? 1 : 0);
        float[] steady = new FrictionPlayer().Render(Rate / 2, Rate)[(Rate / 4)..];
        float[] excited = new FrictionPlayer().With("excite=on").Run(input, Rate);

        Assert.All(
            [excited, new FrictionPlayer { Gesture = gesture }.Render(Rate, Rate)],
            sound =>
            {
                Assert.Equal(0, sound[..(Rate / 10)].Rms());
                Assert.Equal(1, sound[(Rate * 3 / 10)..(Rate / 2)].Rms() / steady.Rms(), 0.05);
                Assert.InRange(sound[^100..].Rms(), 0, 1e-5);
            });
    }

    [Fact]
    public void EachPressStrikesAgain()
    {
        var player = new FrictionPlayer().With("force=0 decay=0.05");
        float[] sound = player.Render(Rate / 4, Rate);
        Assert.Equal(0, sound.Rms());
        for (int press = 0; press < 2; press++)
        {
            player.With("trigger=1 trigger=0").Process(sound);
            Assert.InRange(sound[..160].Rms(), 0.02, 0.5);
            Assert.Equal(0, sound[^160..].Rms());
        }
    }
}

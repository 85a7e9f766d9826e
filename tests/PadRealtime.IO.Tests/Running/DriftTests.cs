using PadRealtime.Engine;
using PadRealtime.IO.Devices;
using PadRealtime.IO.Running;
using Xunit.Abstractions;

namespace PadRealtime.IO.Tests.Running;

/// <summary>A microphone and a speaker on separate clocks, in simulated time.</summary>
public sealed class DriftTests(ITestOutputHelper log)
{
    [Theory]
    [InlineData(200)]
    [InlineData(-200)]
    public void AnHourOfDriftLosesNothingAndAddsNoDelay(double partsPerMillion)
    {
        var duplex = new Duplex(partsPerMillion);
        duplex.Run(1);
        Outcome hour = duplex.Run(3600);
        log.WriteLine(hour.ToString());
        Assert.Equal((0, 0), (duplex.Port.Underruns, duplex.Port.DroppedFrames));
        Assert.InRange(hour.LongestQueue, 0, 0.05);
        Assert.InRange(hour.WorstGlitch, 0, 5e-4);

        // The trim changes only twice a second, so a quarter of a second can be fitted with one steady tone.
        double cleanest = Enumerable.Range(0, 3).Min(_ => duplex.Residual(0.25));
        log.WriteLine($"{cleanest} dB");
        Assert.InRange(cleanest, double.NegativeInfinity, -80);
    }

    [Theory]
    [InlineData("speaker", 0.3)]
    [InlineData("speaker", 20)]
    [InlineData("microphone", 0.3)]
    public void DelayComesBackDownAfterAStall(string stalled, double seconds)
    {
        var duplex = new Duplex(100);
        duplex.Run(10);
        Outcome stall = duplex.Run(seconds, stalled);
        Outcome recovery = duplex.Run(1.5);
        Outcome soon = duplex.Run(5);
        duplex.Run(120);
        Outcome later = duplex.Run(60);
        log.WriteLine($"{recovery} {soon} {later}");

        Assert.True(recovery.LongestQueue > 0.2 && duplex.Port.DroppedFrames > 0);
        Assert.InRange(soon.LongestQueue, 0, 0.06);
        Assert.InRange(later.LongestQueue, 0, 0.05);
        Assert.InRange(Math.Max(soon.WorstGlitch, later.WorstGlitch), 0, 5e-4);

        // An unfaded break in this tone leaves up to 1.
        Assert.InRange(Math.Max(stall.WorstGlitch, recovery.WorstGlitch), 0, 0.1);
    }

    [Fact]
    public void AJitteryMachineGetsMoreMargin()
    {
        var duplex = new Duplex(0);
        for (int second = 0; second < 60; second++)
        {
            duplex.Run(0.45);
            duplex.Run(0.05, "microphone");
        }

        Assert.InRange(duplex.Port.Underruns, 1, 5);
    }

    /// <summary>The glitch is what remains after a notch at the tone's frequency.</summary>
    private readonly record struct Outcome(double LongestQueue, double WorstGlitch);

    private sealed class Duplex
    {
        private const int Rate = 8000;
        private const int Period = 80;
        private const double Hertz = 200;

        private readonly double _speed;
        private readonly DriftControl _drift = new(period: 0.01, burst: 0.01);
        private readonly FormatConverter _converter;
        private readonly float[] _captured = TestSound.Tone(Hertz, Rate, Period);
        private readonly float[] _played = new float[Period + 2];
        private readonly Random _jitter = new(1);
        private long _speakerPeriods;
        private long _microphonePeriods;

        public Duplex(double partsPerMillion)
        {
            _speed = 1 + (partsPerMillion / 1e6);
            Port = new PlaybackPort(null!, new StreamFormat(Rate, 1), _drift);
            _converter = Port.ConverterFor(Port.Format);
        }

        public PlaybackPort Port { get; }

        /// <summary>A stalled microphone delivers its backlog afterwards; a stalled speaker just carries on.</summary>
        public Outcome Run(double seconds, string? stalled = null, List<float>? heard = null)
        {
            double longest = 0, worst = 0, notch = 2 * double.CosPi(2 * Hertz / Rate);
            for (int step = 0; step < seconds * Rate / Period; step++)
            {
                double now = ++_speakerPeriods + (0.2 * _jitter.NextDouble());
                for (; stalled != "microphone" && _microphonePeriods + 1 <= now * _speed; _microphonePeriods++)
                {
                    Port.Write(_captured);
                }

                longest = Math.Max(longest, Port.QueuedSeconds);
                if (stalled != "speaker")
                {
                    (_played[0], _played[1]) = (_played[^2], _played[^1]);
                    Port.Serve(_played.AsSpan(2), _converter);
                    heard?.AddRange(_played.AsSpan(2));
                    for (int n = 2; n < _played.Length; n++)
                    {
                        worst = Math.Max(worst, Math.Abs(_played[n] - (notch * _played[n - 1]) + _played[n - 2]));
                    }
                }
            }

            return new Outcome(longest, worst);
        }

        public double Residual(double seconds)
        {
            var heard = new List<float>();
            double hertz = Hertz * (1 + _drift.Trim);
            Run(seconds, heard: heard);
            return TestSound.Fit([.. heard], hertz, Rate).ResidualDecibels;
        }
    }
}

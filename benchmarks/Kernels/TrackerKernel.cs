using BenchmarkDotNet.Attributes;
using PadRealtime.Engine;
using PadRealtime.Envelopes;

namespace PadRealtime.Benchmarks.Kernels;

/// <summary>A tenth of a second at 48 kHz through a whole tracker.</summary>
public class TrackerKernel
{
    private readonly float[] _sound = Envelope(4800, 1000, seed: 1).Times(White(4800, seed: 2));
    private readonly float[] _block = new float[4800];
    private EnvelopeTracker _tracker = new();

    [Params("kalman", "gppad")]
    public string Tracker { get; set; } = "";

    [Params(1, 32)]
    public int Bands { get; set; }

    [GlobalSetup]
    public void Prepare()
    {
        _tracker = Tracking.With($"method={Tracker} bands={Bands} rate=100");
        _tracker.Prepare(new StreamFormat(48_000, 1));
    }

    [Benchmark]
    public void Process()
    {
        _sound.CopyTo(_block, 0);
        _tracker.Process(_block);
    }
}

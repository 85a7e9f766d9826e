using PadRealtime.Engine;
using PadRealtime.Envelopes;
using PadRealtime.IO.Running;

namespace PadRealtime.Host.Studio.Sound;

/// <summary>A prepared chain, beside a dry path of the same latency to compare it with.</summary>
internal sealed class Rig
{
    /// <summary>The most frames that <see cref="Process"/> takes.</summary>
    public const int PieceFrames = 256;

    public const double FadeMilliseconds = 20;

    private readonly Chain _chain;
    private readonly Delay _delay;
    private readonly Probe? _probe;
    private readonly float[] _dry;
    private readonly Lock _learning = new();
    private Ramp _bypass;

    public Rig(IReadOnlyList<Processor> stages, StreamFormat format, bool isBypassed, bool fadesIn = false)
    {
        (Stages, Tracker) = (stages, stages.OfType<EnvelopeTracker>().LastOrDefault());
        _probe = Tracker is null ? null : new Probe();
        _chain = new Chain(stages.SelectMany(stage => stage == Tracker ? new[] { _probe!, stage } : [stage]));
        WarmUp.Prepare(_chain, format);
        if (fadesIn)
        {
            // Instruments wait for earlier stages, and so for this: a strike inside the fade would lose its attack.
            _chain.Prepare(format, upstreamLatency: format.FramesIn(FadeMilliseconds));
        }

        _delay = new Delay(Latency * format.Channels);
        _dry = new float[PieceFrames * format.Channels];
        _bypass = new Ramp(isBypassed ? 1 : 0, format.FramesIn(FadeMilliseconds));
    }

    public IReadOnlyList<Processor> Stages { get; }

    /// <summary>The last track stage, which the envelope views follow.</summary>
    public EnvelopeTracker? Tracker { get; }

    public int Latency => _chain.Latency;

    /// <summary>The input that goes with the last piece of output.</summary>
    public ReadOnlySpan<float> Dry => _dry;

    /// <summary>What <see cref="Tracker"/> was last given; empty without one.</summary>
    public ReadOnlySpan<float> Tracked => _probe?.Samples;

    /// <summary>For the audio thread. The chain runs while it is bypassed too, so it is ready to come back.</summary>
    public void Process(Span<float> samples, bool isBypassed)
    {
        Span<float> dry = _dry.AsSpan(0, samples.Length);
        samples.CopyTo(dry);
        _delay.Process(dry);
        _chain.Process(samples);
        _bypass.MoveTo(isBypassed ? 1 : 0);
        Fade(samples, dry, ref _bypass, _chain.Format.Channels);
    }

    /// <summary>Mixes in the share of the other sound that the ramp gives each frame.</summary>
    public static void Fade(Span<float> samples, ReadOnlySpan<float> other, ref Ramp share, int channels)
    {
        for (int start = 0; start < samples.Length && (share.IsMoving || share.Value != 0); start += channels)
        {
            float amount = (float)share.Next();
            for (int i = start; i < start + channels; i++)
            {
                samples[i] = float.Lerp(samples[i], other[i], amount);
            }
        }
    }

    /// <summary>Does the learning that the stages have asked for, such as a freeze's.</summary>
    public void Work()
    {
        lock (_learning)
        {
            for (int i = 0; i < Stages.Count; i++)
            {
                (Stages[i] as ILearner)?.Work();
            }
        }
    }

    /// <summary>What a stage has learnt, as its stored text.</summary>
    public string? Learnt(int stage)
    {
        lock (_learning)
        {
            return (Stages[stage] as ILearner)?.Save();
        }
    }

    private sealed class Probe() : Processor("probe", "Keeps a copy of what passes.")
    {
        public float[] Samples { get; private set; } = [];

        private protected override int OnPrepare()
        {
            Samples = new float[Math.Max(PieceFrames, RunOptions.DefaultBlockFrames) * Format.Channels];
            return 0;
        }

        private protected override void OnProcess(Span<float> samples) => samples.CopyTo(Samples);
    }
}

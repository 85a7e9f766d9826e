using PadRealtime.Engine;
using PadRealtime.IO.Running;

Runner.ProcessFile(args[0], new Tremolo { Depth = { Value = 0.8 } }, args[1]);

internal sealed class Tremolo : Processor
{
    private Ramp _depth;

    public Tremolo()
        : base("tremolo", "Modulates the level at 5 Hz.") => Parameters = [Depth];

    public Parameter Depth { get; } = Parameter.Live("depth", "Depth", "", (0, 1), 0.5, "How far the level dips.", 20);

    protected override int OnPrepare() => 0; // Allocate here, and return the latency in frames.

    protected override void OnReset() => _depth = new Ramp(Depth.Value, Format.FramesIn(Depth.SmoothingMilliseconds));

    protected override void OnProcess(Span<float> samples)
    {
        for (int frame = 0; frame < samples.Length / Format.Channels; frame++)
        {
            double dip = Math.Sin(Math.PI * 5 * (Position + frame) / Format.SampleRate);
            float gain = 1 - (_depth.Follow(Depth) * (float)(dip * dip));
            foreach (ref float sample in samples.Slice(frame * Format.Channels, Format.Channels))
            {
                sample = IsSound(sample) ? sample * gain : 0;
            }
        }
    }
}

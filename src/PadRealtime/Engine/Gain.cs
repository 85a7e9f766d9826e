namespace PadRealtime.Engine;

/// <summary>Changes the level.</summary>
public sealed class Gain : Processor
{
    private Ramp _factor;

    /// <summary>A gain of 0 dB.</summary>
    public Gain()
        : base("gain", "Changes the level.") => Parameters = [Level];

    /// <summary>The change in level, in dB.</summary>
    public Parameter Level { get; } =
        Parameter.Live("level", "Level", "dB", (-96, 48), 0, "The change in level.", 20);

    private double Factor => FromDecibels(Level.Value);

    /// <summary>The factor on amplitude.</summary>
    public static double FromDecibels(double decibels) => Math.Pow(10, decibels / 20);

    /// <inheritdoc/>
    protected override int OnPrepare() => 0;

    /// <inheritdoc/>
    protected override void OnReset() => _factor = new Ramp(Factor, Format.FramesIn(Level.SmoothingMilliseconds));

    /// <inheritdoc/>
    protected override void OnProcess(Span<float> samples)
    {
        _factor.MoveTo(Factor);
        int channels = Format.Channels;
        for (int start = 0; start < samples.Length; start += channels)
        {
            float factor = (float)_factor.Next();
            foreach (ref float sample in samples.Slice(start, channels))
            {
                sample = IsSound(sample) ? sample * factor : 0;
            }
        }
    }
}

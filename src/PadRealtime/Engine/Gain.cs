namespace PadRealtime.Engine;

/// <summary>Changes the level.</summary>
internal sealed class Gain : Processor
{
    private Ramp _factor;

    public Gain()
        : base("gain", "Changes the level.") => Parameters = [Level];

    public Parameter Level { get; } = new("level", "Level", "dB", -96, 48, 0)
    {
        Description = "The change in level.",
        IsLive = true,
        SmoothingMilliseconds = 20,
    };

    private double Factor => FromDecibels(Level.Value);

    /// <summary>The factor on amplitude.</summary>
    public static double FromDecibels(double decibels) => Math.Pow(10, decibels / 20);

    private protected override int OnPrepare()
    {
        _factor = new Ramp(Factor, Format.FramesIn(Level.SmoothingMilliseconds));
        return 0;
    }

    private protected override void OnProcess(Span<float> samples)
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

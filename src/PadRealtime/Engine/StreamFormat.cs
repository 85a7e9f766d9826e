namespace PadRealtime.Engine;

/// <summary>The shape of a stream of interleaved samples.</summary>
/// <param name="SampleRate">Frames a second. Processors take 8,000 to 384,000.</param>
/// <param name="Channels">Samples in a frame. Processors take 1 to 32.</param>
public readonly record struct StreamFormat(int SampleRate, int Channels)
{
    /// <summary>The limits of what processors take.</summary>
    public const int MinSampleRate = 8_000, MaxSampleRate = 384_000, MaxChannels = 32;

    /// <summary>The rates at which the plugins' processors work, since a plugin cannot choose its rate.</summary>
    public const int MinHostRate = 1_000, MaxHostRate = 1_536_000;

    /// <summary>Why processors cannot take this format, or null when they can.</summary>
    public string? Problem =>
        SampleRate is < MinSampleRate or > MaxSampleRate
            ? $"a sample rate of {SampleRate} Hz is outside the supported {MinSampleRate} to {MaxSampleRate} Hz"
        : Channels is < 1 or > MaxChannels
            ? $"{Channels} channels is outside the supported 1 to {MaxChannels}"
        : null;

    /// <summary>The format, once a public method has made sure that processors can take it.</summary>
    internal static StreamFormat Checked(StreamFormat format) =>
        format.Problem is { } problem ? throw new ArgumentOutOfRangeException(nameof(format), problem) : format;

    /// <summary>The nearest whole number of frames.</summary>
    public int FramesIn(double milliseconds) => (int)Math.Round(milliseconds * SampleRate / 1000);
}

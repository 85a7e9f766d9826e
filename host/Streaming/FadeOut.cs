using PadRealtime.Engine;

namespace PadRealtime.Host.Streaming;

/// <summary>
/// Fades out the last milliseconds of a sound that would go on for ever, so that its end makes no click.
/// </summary>
internal sealed class FadeOut(double seconds) : Processor("ending", "Fades out the end.")
{
    private const double FadeMilliseconds = 5;

    protected override int OnPrepare() => 0;

    protected override void OnProcess(Span<float> samples)
    {
        int channels = Format.Channels, fade = Format.FramesIn(FadeMilliseconds);
        long last = (long)Math.Round(seconds * Format.SampleRate) - 1 - Position;
        for (long frame = Math.Max(0, last - fade); frame < samples.Length / channels; frame++)
        {
            foreach (ref float sample in samples.Slice((int)frame * channels, channels))
            {
                sample *= (float)Math.Max(0, last - frame) / fade;
            }
        }
    }
}

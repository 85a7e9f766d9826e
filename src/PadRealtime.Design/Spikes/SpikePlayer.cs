using PadRealtime.Engine;

namespace PadRealtime.Design.Spikes;

/// <summary>Plays a code once, the same in every channel.</summary>
public sealed class SpikePlayer(SpikeCode code) : Processor("spikes", "Plays a spike code.")
{
    private float[] _sound = [];

    /// <inheritdoc/>
    public override int Tail => _sound.Length;

    /// <inheritdoc/>
    protected override int OnPrepare()
    {
        _sound = code.Render(Format.SampleRate);
        return 0;
    }

    /// <inheritdoc/>
    protected override void OnProcess(Span<float> samples)
    {
        for (int frame = 0; frame < samples.Length / Format.Channels; frame++)
        {
            long at = Position + frame;
            samples.Slice(frame * Format.Channels, Format.Channels).Fill(
                at >= 0 && at < _sound.Length ? _sound[at] : 0);
        }
    }
}

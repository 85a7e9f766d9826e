using PadRealtime.Engine;

namespace PadRealtime.Design.Spikes;

/// <summary>Plays a code once, the same in every channel.</summary>
internal sealed class SpikePlayer(SpikeCode code) : Processor("spikes", "Plays a spike code.")
{
    private float[] _sound = [];
    private int _next;

    private protected override int OnPrepare()
    {
        (_sound, _next) = (code.Render(Format.SampleRate), 0);
        return 0;
    }

    private protected override void OnProcess(Span<float> samples)
    {
        for (int start = 0; start < samples.Length; start += Format.Channels)
        {
            samples.Slice(start, Format.Channels).Fill(_next < _sound.Length ? _sound[_next++] : 0);
        }
    }
}

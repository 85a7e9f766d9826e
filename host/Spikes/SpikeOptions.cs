using PadRealtime.Design.Spikes;
using PadRealtime.Host.Commands;
using PadRealtime.Host.Options;
using PadRealtime.Host.Recordings;
using PadRealtime.Host.Terminal;

namespace PadRealtime.Host.Spikes;

/// <summary>How a command turns sound into spikes.</summary>
internal sealed class SpikeOptions(PadCommand command)
{
    private readonly ParameterOption _count = command.Declare(new ParameterOption(
        new("count", "Spikes", "", 1, SpikeCode.MostSpikes, SpikeCode.UsualSpikes)
        {
            Description = "The number of spikes in a sound's code.",
            IsInteger = true,
        }));

    private readonly ParameterOption _bands = command.Declare(new ParameterOption(
        new("bands", "Bands", "", 1, SpikeEncoder.MostBands, SpikeEncoder.MostBands)
        {
            Description = "The number of gammatone atoms to choose from.",
            IsInteger = true,
        }));

    public int Count => (int)_count.Parameter.Value;

    public bool IsCountGiven => _count.Given is not null;

    public SpikeEncoder Encoder(int sampleRate) => new(sampleRate, (int)_bands.Parameter.Value);

    public SpikeCode Encode(Recording recording, Screen screen)
    {
        using var progress = new Progress("coding", recording, screen);
        return Encoder(recording.Format.SampleRate).Encode(recording.Mono(), Count, progress.Work);
    }
}

using PadRealtime.Design.Spikes;
using PadRealtime.Engine;
using PadRealtime.Host.Options;
using PadRealtime.Host.Recordings;
using PadRealtime.Host.Terminal;
using PadRealtime.IO.Files;

namespace PadRealtime.Host.Commands.Spikes;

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

    public int Bands => (int)_bands.Parameter.Value;

    public SpikeCode Encode(Recording recording, Screen screen)
    {
        using var progress = new Progress("coding", recording, screen);
        return new SpikeEncoder(recording.Format.SampleRate, Bands)
            .Encode(recording.Mono(), Count, progress, progress.Token);
    }
}

using PadRealtime.Design.Spikes;
using PadRealtime.Host.Options;

namespace PadRealtime.Host.Commands.Spikes;

/// <summary>The weights of the distance between spike codes.</summary>
internal sealed class WeightOptions(PadCommand command)
{
    private readonly ParameterOption _time = command.Declare(new ParameterOption(
        new("time-weight", "Time weight", "", 0, 1, SpikeDistance.Usual.Time)
        {
            Description = "What a second between two spikes adds to their distance.",
        }));

    private readonly ParameterOption _frequency = command.Declare(new ParameterOption(
        new("frequency-weight", "Frequency weight", "", 0, 1, SpikeDistance.Usual.Frequency)
        {
            Description = "What an octave adds. Amplitude has what the two weights leave of 1.",
        }));

    public SpikeDistance Read()
    {
        (double time, double frequency) = (_time.Parameter.Value, _frequency.Parameter.Value);
        UsageException.ThrowIf(
            time + frequency > 1 + 1e-9,
            $"{_time.Name} {time} and {_frequency.Name} {frequency} add up to more than 1");
        return new SpikeDistance(time, frequency);
    }
}

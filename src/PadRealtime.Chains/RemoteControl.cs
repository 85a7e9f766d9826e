using System.Globalization;
using PadRealtime.Engine;
using PadRealtime.IO.Osc;

namespace PadRealtime.Chains;

/// <summary>Applies OSC messages to the parameters of running stages. One thread at a time may use it.</summary>
public sealed class RemoteControl
{
    private const int LongestQuote = 80;
    private static readonly TimeSpan ComplaintInterval = TimeSpan.FromSeconds(2);

    private readonly Dictionary<string, Parameter> _parameters = [];
    private readonly List<string> _liveAddresses = [];
    private readonly Action<string> _complain;
    private readonly TimeProvider _clock;
    private long? _lastComplaint;

    public RemoteControl(IReadOnlyList<Processor> stages, Action<string> complain, TimeProvider clock)
    {
        (_complain, _clock) = (complain, clock);
        foreach (Processor stage in stages)
        {
            foreach (Parameter parameter in stage.Parameters)
            {
                string address = $"{StageAddress.Of(stage, stages)}/{parameter.Id}";
                _parameters[address] = parameter;
                _parameters[$"{StageAddress.Numbered(stage, stages)}/{parameter.Id}"] = parameter;
                if (parameter.IsLive)
                {
                    _liveAddresses.Add(address);
                }
            }
        }
    }

    public void Receive(OscMessage message)
    {
        if (!_parameters.TryGetValue(message.Address, out Parameter? parameter))
        {
            Complain(message, $"no such address; there are {string.Join(", ", _liveAddresses)}");
        }
        else if (!parameter.IsLive)
        {
            Complain(message, $"{parameter.Id} cannot change while running");
        }
        else if (ValueFor(parameter, message) is { } value)
        {
            parameter.Value = value;
        }
        else
        {
            Complain(message, $"{parameter.Id} takes {parameter.Range}");
        }
    }

    private static double? ValueFor(Parameter parameter, OscMessage message)
    {
        double? number = message.Number;
        if (message.Arguments is [string text, ..])
        {
            if (parameter.TryParse(text, out double meaning))
            {
                return meaning;
            }

            number = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double parsed)
                ? parsed
                : null;
        }

        // A fader that overshoots should rest at the end of the range, and never land on a keyword's number.
        return number is { } value and not double.NaN
            ? Math.Clamp(parameter.IsInteger ? Math.Round(value) : value, parameter.Minimum, parameter.Maximum)
            : null;
    }

    /// <summary>A wrongly addressed fader sends dozens of messages a second, so most go unremarked.</summary>
    private void Complain(OscMessage message, string cause)
    {
        if (_lastComplaint is not { } last || _clock.GetElapsedTime(last) >= ComplaintInterval)
        {
            _lastComplaint = _clock.GetTimestamp();
            _complain($"ignored OSC {message.Address[..Math.Min(message.Address.Length, LongestQuote)]}: {cause}");
        }
    }
}

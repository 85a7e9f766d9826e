using System.CommandLine;
using PadRealtime.Host.Options;
using PadRealtime.Host.Terminal;
using PadRealtime.IO.Devices;
using PadRealtime.IO.Midi;

namespace PadRealtime.Host.Commands.Microphones;

/// <summary><c>pad devices</c>: the microphones, speakers and MIDI ports.</summary>
internal sealed class DevicesCommand() : PadCommand(
    "devices", "Lists the microphones, speakers and MIDI ports.", "pad devices", "pad track mic:USB")
{
    /// <summary>The name comes last, since it may be of any length.</summary>
    public static IEnumerable<string> Table(IReadOnlyList<AudioDevice> devices)
    {
        int backendWidth = devices.Max(device => device.Backend.Length);
        yield return Row("In ", "Out ", "Rate", "Back end", "Name");
        foreach (AudioDevice device in devices)
        {
            yield return Row(
                Channels(device.Inputs, device.IsDefaultInput),
                Channels(device.Outputs, device.IsDefaultOutput),
                $"{device.DefaultSampleRate} Hz",
                device.Backend,
                device.Name);
        }

        string Row(string inputs, string outputs, string rate, string backend, string name) =>
            Wording.Printable($"{inputs,4} {outputs,4} {rate,9}  {backend.PadRight(backendWidth)}  {name}");

        static string Channels(int count, bool isDefault) => count == 0 ? "- " : $"{count}{(isDefault ? '*' : ' ')}";
    }

    protected override void Run(ParseResult line, Screen screen)
    {
        foreach (string port in MidiOutput.Ports())
        {
            screen.Say($"MIDI port, for --midi: {port}");
        }

        IReadOnlyList<AudioDevice> devices = AudioDevices.List();
        if (devices.Count == 0)
        {
            screen.Say("No sound devices were found. Files, pipes and `pad demo` work without one.");
            return;
        }

        Console.WriteLine(string.Join(Environment.NewLine, Table(devices)));
        screen.Say("In and Out count channels; * marks the defaults. Choose another with mic:NAME or speaker:NAME.");
    }
}

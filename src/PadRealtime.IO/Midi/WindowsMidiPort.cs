using System.Runtime.Versioning;
using NAudio;
using NAudio.Midi;
using MidiMessage = PadRealtime.Engine.MidiMessage;

namespace PadRealtime.IO.Midi;

/// <summary>A port of Windows' multimedia interface.</summary>
[SupportedOSPlatform("windows")]
internal sealed class WindowsMidiPort(string name) : MidiOutput
{
    private readonly MidiOut _port = Explained(name, () => new MidiOut(Choose(Names(), name)));

    public static string[] Names() =>
        [.. Enumerable.Range(0, MidiOut.NumberOfDevices).Select(port => MidiOut.DeviceInfo(port).ProductName)];

    public override void Send(MidiMessage message) => Explained(name, () =>
    {
        _port.Send(Pack(message));
        return true;
    });

    private protected override void Close() => _port.Dispose();

    private static T Explained<T>(string name, Func<T> action)
    {
        try
        {
            return action();
        }
        catch (MmException error)
        {
            throw new PadException($"MIDI port '{name}': {error.Message}", error);
        }
    }
}

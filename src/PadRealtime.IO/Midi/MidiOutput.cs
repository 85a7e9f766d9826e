using PadRealtime.Engine;
using PadRealtime.IO.Files;

namespace PadRealtime.IO.Midi;

/// <summary>Where MIDI goes: a file or a port. One thread at a time may use it, and never the audio thread.</summary>
public abstract class MidiOutput : IDisposable
{
    /// <summary>The name that makes a port for other programs to connect to, where the system has such.</summary>
    public const string Virtual = "virtual";

    private protected MidiOutput()
    {
    }

    /// <summary>The ports that can be sent to; none where MIDI is not available.</summary>
    public static IReadOnlyList<string> Ports() =>
        OperatingSystem.IsWindows() ? WindowsMidiPort.Names() : OperatingSystem.IsLinux() ? AlsaMidiPort.Names() : [];

    /// <summary>A standard MIDI file, which <see cref="Complete"/> writes and commits.</summary>
    public static MidiOutput ToFile(OutputFile file) => new MidiFileOutput(file);

    /// <summary>The port whose name contains some text, or <see cref="Virtual"/>. Messages leave at once.</summary>
    /// <exception cref="PadException">There is no one such port, or it cannot be opened.</exception>
    public static MidiOutput ToPort(string name) =>
        OperatingSystem.IsWindows() ? new WindowsMidiPort(name)
        : OperatingSystem.IsLinux() ? new AlsaMidiPort(name)
        : throw new PadException("MIDI ports need Linux or Windows; write a .mid file, or use --osc or the plugin");

    /// <summary>Takes a message.</summary>
    /// <exception cref="PadException">The port has failed.</exception>
    public abstract void Send(MidiMessage message);

    /// <summary>Finishes the output, after the last message.</summary>
    public virtual void Complete()
    {
    }

    /// <inheritdoc/>
    public void Dispose()
    {
        Close();
        GC.SuppressFinalize(this);
    }

    /// <summary>The place of the one name that is, or else contains, what was asked for.</summary>
    private protected static int Choose(string[] names, string wanted)
    {
        int exact = Array.FindIndex(names, name => name.Equals(wanted, StringComparison.OrdinalIgnoreCase));
        string[] near = Array.FindAll(names, name => name.Contains(wanted, StringComparison.OrdinalIgnoreCase));
        return exact >= 0 ? exact : near switch
        {
            [string only] => Array.IndexOf(names, only),
            [] => throw new PadException($"no MIDI port is called '{wanted}' (a file's name ends in .mid); "
                + (names is [] ? "there are no ports" : $"there are: {string.Join(", ", names)}")),
            _ => throw new PadException($"several MIDI ports match '{wanted}': {string.Join(", ", near)}"),
        };
    }

    private protected static int Pack(MidiMessage message) =>
        message.Status | (message.Number << 8) | (message.Value << 16);

    private protected abstract void Close();
}

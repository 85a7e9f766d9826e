using PadRealtime.Threading;

namespace PadRealtime.IO.Devices;

/// <summary>
/// All of a run's streams on one connection. They open and close together, since PortAudio finds a returned device
/// only after every stream has closed.
/// </summary>
internal sealed class DeviceSession : IDisposable
{
    private static readonly TimeSpan FirstCallbackPatience = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan ClosePatience = TimeSpan.FromSeconds(1);

    private readonly IAudioBackend _backend;
    private readonly List<DeviceLine> _lines = [];

    /// <summary>Returns once every device is calling back, with the gates still shut. This may hang.</summary>
    /// <exception cref="PadException">A device is absent, or does not start.</exception>
    public DeviceSession(IReadOnlyList<IDevicePort> ports, double bufferSeconds)
    {
        _backend = ports[0].Choice.Connect();
        try
        {
            foreach (IDevicePort port in ports)
            {
                _lines.Add(new DeviceLine(_backend, port, bufferSeconds));
            }

            foreach (DeviceLine line in _lines)
            {
                if (!SpinWait.SpinUntil(() => line.Callbacks > 0, FirstCallbackPatience))
                {
                    throw new PadException($"{line.Title} opens but does not run.");
                }
            }
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public IReadOnlyList<DeviceLine> Lines => _lines;

    /// <summary>Never hangs: a native close that does is left behind on its own thread.</summary>
    public void Dispose()
    {
        _lines.ForEach(line => line.Shut());
        Background.Run(() =>
        {
            Task.WaitAll([.. _lines.Select(line => Background.Run(line.Dispose))]);
            _backend.Dispose();
        }).EndsWithin(ClosePatience);
    }
}

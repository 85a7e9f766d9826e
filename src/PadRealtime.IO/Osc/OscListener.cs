using System.Net;
using System.Net.Sockets;

namespace PadRealtime.IO.Osc;

/// <summary>Receives OSC over UDP on a background thread of its own. Malformed packets are dropped.</summary>
public sealed class OscListener : IDisposable
{
    private const int MaxDatagramBytes = 1 << 16;

    private readonly Socket _socket;
    private readonly Action<OscMessage> _receive;
    private readonly Thread _thread;
    private volatile bool _isDisposed;

    /// <summary>Starts listening.</summary>
    /// <param name="local">Where to listen; port 0 picks a free one.</param>
    /// <param name="receive">Called on the listener's thread for each message. It must not throw.</param>
    public OscListener(IPEndPoint local, Action<OscMessage> receive)
    {
        try
        {
            _socket = new Socket(local.AddressFamily, SocketType.Dgram, ProtocolType.Udp);
            _socket.Bind(local);
        }
        catch (SocketException error)
        {
            _socket?.Dispose();
            string cause = error.SocketErrorCode switch
            {
                SocketError.AddressAlreadyInUse => "the port is in use",
                SocketError.AddressNotAvailable => "that is not an address of this machine",
                _ => error.Message,
            };
            throw new PadException($"cannot listen for OSC on {local}: {cause}", error);
        }

        LocalEndPoint = (IPEndPoint)_socket.LocalEndPoint!;
        _receive = receive;
        _thread = new Thread(Listen) { IsBackground = true, Name = "OSC listener" };
        _thread.Start();
    }

    /// <summary>Where it listens.</summary>
    public IPEndPoint LocalEndPoint { get; }

    /// <summary>Frees the port. No message is delivered once this has returned.</summary>
    public void Dispose()
    {
        _isDisposed = true;
        _socket.Dispose();
        if (Thread.CurrentThread != _thread)
        {
            _thread.Join();
        }
    }

    private void Listen()
    {
        byte[] packet = new byte[MaxDatagramBytes];
        while (!_isDisposed)
        {
            foreach (OscMessage message in OscMessage.Decode(packet.AsSpan(0, Receive(packet))))
            {
                if (!_isDisposed)
                {
                    _receive(message);
                }
            }
        }
    }

    private int Receive(byte[] packet)
    {
        try
        {
            return _socket.Receive(packet);
        }
        catch (Exception error) when (error is SocketException or ObjectDisposedException)
        {
            return 0; // Closing the socket is what wakes this thread; any other error concerns one packet.
        }
    }
}

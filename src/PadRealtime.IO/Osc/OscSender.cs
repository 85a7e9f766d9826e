using System.Net;
using System.Net.Sockets;

namespace PadRealtime.IO.Osc;

/// <summary>Sends messages of floats over UDP, from one thread at a time and never the audio thread.</summary>
public sealed class OscSender : IDisposable
{
    private readonly Socket _socket;
    private readonly OscWriter _writer = new();
    private long _failures;

    /// <summary>Sends to one peer.</summary>
    public OscSender(IPEndPoint target)
    {
        try
        {
            // Connected, because only then does a send report errors by code instead of by exception.
            _socket = new Socket(target.AddressFamily, SocketType.Dgram, ProtocolType.Udp) { Blocking = false };
            if (target.AddressFamily == AddressFamily.InterNetwork)
            {
                _socket.EnableBroadcast = true;
            }

            _socket.Connect(target);
        }
        catch (SocketException error)
        {
            _socket?.Dispose();
            throw new PadException($"cannot send OSC to {target}: {error.Message}", error);
        }
    }

    /// <summary>Sends that the system refused, or that learnt that nobody had listened to the one before.</summary>
    public long Failures => Interlocked.Read(ref _failures);

    /// <summary>Never waits or throws, and allocates only for a message longer than any before it.</summary>
    public void Send(string address, ReadOnlySpan<float> values)
    {
        _writer.SetMessage(address, values);
        _socket.Send(_writer.Packet, SocketFlags.None, out SocketError error);
        if (error != SocketError.Success)
        {
            Interlocked.Increment(ref _failures);
        }

        if (error is SocketError.ConnectionRefused or SocketError.ConnectionReset)
        {
            // That was news of an earlier packet, and took this one's turn. Someone may be listening by now.
            _socket.Send(_writer.Packet, SocketFlags.None, out _);
        }
    }

    /// <inheritdoc/>
    public void Dispose() => _socket.Dispose();
}

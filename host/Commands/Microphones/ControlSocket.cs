using System.Net.Sockets;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using PadRealtime.IO;

namespace PadRealtime.Host.Commands.Microphones;

/// <summary>
/// How <c>pad microphone</c> reaches its service: one request and one answer to a connection. The socket is in Linux's
/// abstract namespace, so only one service can hold it, and it goes when that does.
/// </summary>
internal sealed partial class ControlSocket(Socket listener) : IDisposable
{
    private const int TimeoutMilliseconds = 20_000;
    private const char Done = '+', Refused = '-';

    /// <summary>One for each user and sound server.</summary>
    private static UnixDomainSocketEndPoint Address
    {
        get
        {
            string server = Environment.GetEnvironmentVariable("PULSE_SERVER")
                ?? Environment.GetEnvironmentVariable("PULSE_RUNTIME_PATH")
                ?? Environment.GetEnvironmentVariable("XDG_RUNTIME_DIR") ?? "";
            string key = Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(server)), 0, 8);
            return new UnixDomainSocketEndPoint($"\0padrealtime/microphone/{geteuid()}/{key}");
        }
    }

    /// <summary>Null if a service is running already.</summary>
    public static ControlSocket? Listen()
    {
        Socket socket = Open();
        try
        {
            socket.Bind(Address);
            socket.Listen();
            return new ControlSocket(socket);
        }
        catch (SocketException error) when (error.SocketErrorCode == SocketError.AddressAlreadyInUse)
        {
            socket.Dispose();
            return null;
        }
    }

    /// <summary>The service's answer; null if there is no service.</summary>
    /// <exception cref="PadException">It refuses, or hangs.</exception>
    public static string? Ask(string request)
    {
        using Socket socket = Open();
        try
        {
            socket.Connect(Address);
            if (!IsOwn(socket))
            {
                throw new PadException("another user's program holds the microphone's socket");
            }

            Send(socket, request);
            return Receive(socket) switch
            {
                [Done, .. string answer] => answer,
                [Refused, .. string cause] => throw new PadException(cause),
                _ => null,
            };
        }
        catch (SocketException error)
        {
            return error.SocketErrorCode is SocketError.TimedOut or SocketError.WouldBlock
                ? throw new PadException("the microphone's background process does not answer", error)
                : null;
        }
    }

    /// <summary>Serves one request, if one comes in time.</summary>
    public void Answer(Func<string, string> obey, TimeSpan wait)
    {
        if (!listener.Poll(wait, SelectMode.SelectRead))
        {
            return;
        }

        try
        {
            using Socket client = listener.Accept();
            client.ReceiveTimeout = client.SendTimeout = TimeoutMilliseconds;
            if (IsOwn(client))
            {
                Send(client, Attempt(obey, Receive(client)));
            }
        }
        catch (SocketException)
        {
            // The command that asked was interrupted.
        }
    }

    public void Dispose() => listener.Dispose();

    private static Socket Open() => new(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified)
    {
        ReceiveTimeout = TimeoutMilliseconds,
        SendTimeout = TimeoutMilliseconds,
    };

    private static string Attempt(Func<string, string> obey, string request)
    {
        try
        {
            return Done + obey(request);
        }
        catch (Exception failure) when (failure is PadException or FormatException)
        {
            return Refused + failure.Message;
        }
    }

    /// <summary>An abstract socket has no permissions, so each end checks the other's user.</summary>
    private static bool IsOwn(Socket socket)
    {
        const int SocketLevel = 1, PeerCredentials = 17;
        Span<uint> processUserGroup = stackalloc uint[3];
        socket.GetRawSocketOption(SocketLevel, PeerCredentials, MemoryMarshal.AsBytes(processUserGroup));
        return processUserGroup[1] == geteuid();
    }

    private static void Send(Socket socket, string text)
    {
        socket.Send(Encoding.UTF8.GetBytes(text));
        socket.Shutdown(SocketShutdown.Send);
    }

    private static string Receive(Socket socket)
    {
        using var text = new MemoryStream();
        Span<byte> piece = stackalloc byte[4096];
        while (socket.Receive(piece) is > 0 and int count)
        {
            text.Write(piece[..count]);
        }

        return Encoding.UTF8.GetString(text.ToArray());
    }

    [LibraryImport("libc")]
    private static partial uint geteuid();
}

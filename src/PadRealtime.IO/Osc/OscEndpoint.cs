using System.Globalization;
using System.Net;
using System.Net.Sockets;

namespace PadRealtime.IO.Osc;

/// <summary>Reads the address of an OSC peer from the command line.</summary>
public static class OscEndpoint
{
    /// <summary>Accepts <c>HOST:PORT</c>, <c>[IPV6]:PORT</c>, or a bare <c>PORT</c> on the loopback address.</summary>
    /// <exception cref="FormatException">The text has none of those forms.</exception>
    /// <exception cref="PadException">The host name does not resolve.</exception>
    public static IPEndPoint Parse(string text) => Parse(text, Dns.GetHostAddresses);

    /// <summary>As <see cref="Parse(string)"/>, with a resolver of the caller's.</summary>
    internal static IPEndPoint Parse(string text, Func<string, IPAddress[]> resolve)
    {
        int colon = text.LastIndexOf(':');
        if (!ushort.TryParse(text.AsSpan(colon + 1), NumberStyles.None, CultureInfo.InvariantCulture, out ushort port))
        {
            throw Malformed(text, "it must end with a port number, up to 65535");
        }

        return new IPEndPoint(colon < 0 ? IPAddress.Loopback : AddressOf(text[..colon], text, resolve), port);
    }

    private static IPAddress AddressOf(string host, string text, Func<string, IPAddress[]> resolve)
    {
        if (host is ['[', .. string inside, ']'])
        {
            return IPAddress.TryParse(inside, out IPAddress? six) && six.AddressFamily == AddressFamily.InterNetworkV6
                ? six
                : throw Malformed(text, "brackets must hold an IPv6 address");
        }

        if (host.Contains(':'))
        {
            throw Malformed(text, "only an IPv6 address has colons, and it needs brackets");
        }

        if (host.All(c => c == '.' || char.IsAsciiDigit(c)))
        {
            // IPAddress alone would also take "9000" and "192.168.1", which are slips of the hand.
            return host.Count('.') == 3 && IPAddress.TryParse(host, out IPAddress? four)
                ? four
                : throw Malformed(text, "the host is neither a name nor an IPv4 address");
        }

        return host.Equals("localhost", StringComparison.OrdinalIgnoreCase) ? IPAddress.Loopback
            : Uri.CheckHostName(host) == UriHostNameType.Unknown ? throw Malformed(text, "the host is not a valid name")
            : Resolve(host, resolve);
    }

    private static IPAddress Resolve(string host, Func<string, IPAddress[]> resolve)
    {
        try
        {
            // Most OSC software listens on IPv4 only.
            return resolve(host).MinBy(address => address.AddressFamily != AddressFamily.InterNetwork)
                ?? throw new SocketException((int)SocketError.NoData);
        }
        catch (Exception error) when (error is SocketException or ArgumentException)
        {
            throw new PadException($"cannot find the OSC host {host}", error);
        }
    }

    private static FormatException Malformed(string text, string cause) =>
        new($"'{text}' is not PORT, HOST:PORT or [IPV6]:PORT: {cause}".ReplaceLineEndings(" "));
}

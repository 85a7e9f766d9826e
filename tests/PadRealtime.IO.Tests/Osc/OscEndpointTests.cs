using System.Net;
using System.Net.Sockets;
using PadRealtime.IO.Osc;

namespace PadRealtime.IO.Tests.Osc;

public sealed class OscEndpointTests
{
    [Theory]
    [InlineData("9000", "127.0.0.1:9000")]
    [InlineData("localhost:1", "127.0.0.1:1")]
    [InlineData("0.0.0.0:0", "0.0.0.0:0")]
    [InlineData("[::1]:65535", "[::1]:65535")]
    [InlineData("studio:9000", "127.0.0.2:9000")]
    public void EachFormIsUnderstood(string text, string expected) =>
        Assert.Equal(expected, OscEndpoint.Parse(text, Resolve).ToString());

    [Theory]
    [InlineData("", "port number")]
    [InlineData("studio", "port number")]
    [InlineData("studio:65536", "port number")]
    [InlineData("-1", "port number")]
    [InlineData("[::1]", "port number")]
    [InlineData(":9000", "neither a name")]
    [InlineData("127.1:9000", "neither a name")]
    [InlineData("::1:9000", "needs brackets")]
    [InlineData("[studio]:9000", "IPv6 address")]
    [InlineData("a b:9000", "not a valid name")]
    public void BadSyntaxIsExplained(string text, string cause) => Assert.Contains(
        cause,
        Assert.Throws<FormatException>(() => OscEndpoint.Parse(text, Resolve)).Message,
        StringComparison.Ordinal);

    [Fact]
    public void AnUnknownHostIsNamed() => Assert.Equal(
        "cannot find the OSC host attic",
        Assert.Throws<PadException>(() => OscEndpoint.Parse("attic:1", Resolve)).Message);

    private static IPAddress[] Resolve(string host) => host == "studio"
        ? [IPAddress.IPv6Loopback, IPAddress.Parse("127.0.0.2")]
        : throw new SocketException((int)SocketError.HostNotFound);
}

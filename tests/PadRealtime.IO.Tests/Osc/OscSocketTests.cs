using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using PadRealtime.IO.Osc;
using PadRealtime.Tests.Shared;

namespace PadRealtime.IO.Tests.Osc;

public sealed class OscSocketTests
{
    private static readonly IPEndPoint AnyLoopbackPort = new(IPAddress.Loopback, 0);

    [Fact]
    public void AListenerSurvivesRubbishAndHearsASender()
    {
        using var heard = new BlockingCollection<OscMessage>();
        using var listener = new OscListener(AnyLoopbackPort, heard.Add);
        using var sender = new OscSender(listener.LocalEndPoint);
        using var stranger = new UdpClient(AnyLoopbackPort);

        stranger.Send([], listener.LocalEndPoint);
        stranger.Send("/rubbish"u8, listener.LocalEndPoint);
        sender.Send("/pad/envelope", [0.5f, 0.25f, 1]);

        Assert.True(heard.TryTake(out OscMessage? message, TimeSpan.FromMinutes(1)));
        Assert.Equal("/pad/envelope", message.Address);
        Assert.Equal([0.5f, 0.25f, 1f], message.Arguments);
        Assert.Equal(0, sender.Failures);
    }

    [Fact]
    public void SendingToNobodyNeitherThrowsNorAllocates()
    {
        // The port stays ours, but a socket connected to itself takes nothing from others: they are refused.
        using var deaf = new UdpClient(AnyLoopbackPort);
        var port = (IPEndPoint)deaf.Client.LocalEndPoint!;
        deaf.Connect(port);
        using var sender = new OscSender(port);
        float[] values = new float[192];
        void SendMany()
        {
            for (int i = 0; i < 200; i++)
            {
                sender.Send("/pad/bands", values);
            }
        }

        SendMany();
        Assert.Equal(0, Allocation.During(SendMany));
    }

    [Fact]
    public void AMessageTooLongForUdpIsCounted()
    {
        using var listener = new OscListener(AnyLoopbackPort, _ => { });
        using var sender = new OscSender(listener.LocalEndPoint);

        sender.Send("/long", new float[20_000]);
        Assert.Equal(1, sender.Failures);
    }

    [Fact]
    public void APortInUseIsNamed()
    {
        using var first = new OscListener(AnyLoopbackPort, _ => { });

        Assert.Equal(
            $"cannot listen for OSC on {first.LocalEndPoint}: the port is in use",
            Assert.Throws<PadException>(() => new OscListener(first.LocalEndPoint, _ => { })).Message);
    }
}

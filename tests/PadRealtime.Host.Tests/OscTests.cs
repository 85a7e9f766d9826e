using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using PadRealtime.IO.Osc;

namespace PadRealtime.Host.Tests;

public sealed class OscTests : IDisposable
{
    private readonly Workspace _work = new();
    private readonly BlockingCollection<OscMessage> _received = [];
    private readonly OscListener _listener;

    public OscTests() => _listener = new OscListener(new IPEndPoint(IPAddress.Loopback, 0), _received.Add);

    public void Dispose()
    {
        _listener.Dispose();
        _received.Dispose();
        _work.Dispose();
    }

    [Theory]
    [InlineData("friction -o out.wav")]
    [InlineData("texture play rain -o - --sample-rate 8000 --channels 1")]
    [InlineData("run --setup rain.json -o out.wav")]
    public void AnEndlessSoundThatListensRunsInRealTimeWithoutASpeaker(string command)
    {
        File.WriteAllText(
            _work["rain.json"],
            """{"format": "padrealtime.setup", "version": 1, "stages": [{"processor": "texture"}]}""");
        using PadProcess pad = _work.Start($"{command} --osc-listen 0");
        pad.Error.ReadLine();
        Thread.Sleep(300);
        pad.Signal("INT");

        // Only a run that a clock paces reports its load. Any other would fill the disk.
        Assert.Contains("% load", pad.Finish().Succeeded().Error);
    }

    [Fact]
    public void EachRowIsSentAsThreeMessagesOfAFloatABand()
    {
        string csv =
            _work.Run($"track in.wav -o - --bands 2 --rate 10 --osc {_listener.LocalEndPoint}").Succeeded().Text;

        Assert.Equal(10, Workspace.Rows(csv).Length);
        foreach (double[] row in Workspace.Rows(csv))
        {
            foreach ((int index, string name) in "envelope lower upper".Split(' ').Index())
            {
                OscMessage message = Next();
                Assert.Equal($"/pad/track/{name}", message.Address);
                Assert.Equal(
                    [row[1 + index], row[4 + index]],
                    message.Arguments.Select(value => (double)(float)value),
                    (a, b) => Math.Abs(a - b) <= 1e-5 * a);
            }
        }
    }

    [Fact]
    public void AParameterChangeIsHeardWhileRunning()
    {
        _work.WriteWav("long.wav", Workspace.Steps(60 * Workspace.SampleRate));
        using PadProcess pad = _work.Start(
            $"run long.wav --chain \"gain | gain | track rate=20\" --osc-listen 0 --osc {_listener.LocalEndPoint}");
        IPEndPoint control = pad.ReadOscAddress();
        Assert.Equal(IPAddress.Loopback, control.Address);
        Assert.InRange(Next().Number!.Value, Workspace.Quiet / 2, Workspace.Loud);

        using var sender = new UdpClient();
        sender.Send(new OscMessage("/pad/gain/2/level", 40f).Encode(), control);
        sender.Send(new OscMessage("/pad/track/lag", 5).Encode(), control);

        Assert.Contains(Enumerable.Range(0, 3000).Select(_ => Next()), message => message.Number > 50 * Workspace.Loud);
        Assert.Contains("lag cannot change while running", Warnings(pad).First());
    }

    [Fact]
    public void ABlockedTableLosesRowsButDoesNotStopOsc()
    {
        _work.WriteWav("long.wav", Workspace.Steps(6 * Workspace.SampleRate));
        using PadProcess pad = _work.Start($"track long.wav -o - --bands 64 --rate 50 --osc {_listener.LocalEndPoint}");

        // The pipe and the table's queue hold under five seconds of rows, and nothing reads them yet.
        for (int message = 0; message < 3 * 50 * 5.5; message++)
        {
            Next();
        }

        Assert.Matches(@"pad: \d+ rows lost", pad.Finish().Succeeded().Error);
    }

    private static IEnumerable<string> Warnings(PadProcess pad)
    {
        while (pad.Error.ReadLine() is { } line)
        {
            if (line.StartsWith("pad: ", StringComparison.Ordinal))
            {
                yield return line;
            }
        }
    }

    private OscMessage Next() =>
        _received.TryTake(out OscMessage? message, TimeSpan.FromMinutes(1)) ? message : throw new TimeoutException();
}

using System.Collections.Concurrent;
using System.Net;
using PadRealtime.Denoising;
using PadRealtime.IO.Osc;
using PadRealtime.Tests.Shared;

namespace PadRealtime.Host.Tests;

public sealed class ActivityTests : IDisposable
{
    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Theory]
    [InlineData("denoise in.wav --keep speech --gate -o out.wav")]
    [InlineData("run in.wav --chain \"denoise keep=speech gate=on\" -o out.wav --block 61")]
    public void TheSoundAndTheTableAreTheLibrarys(string command)
    {
        Denoiser library = new Denoiser { KeepActivity = true }.With("keep=speech gate=on");
        float[] expected = library.Run(_work.ReadWav("in.wav").Samples, Workspace.SampleRate);

        string csv = _work.Run($"{command} --activity -").Succeeded().Text;

        Assert.Equal(expected, _work.ReadWav("out.wav").Samples);
        Assert.StartsWith("time,activity,speech\n", csv);
        Assert.Equal(125, Workspace.Rows(csv).Length);
        Assert.All(Workspace.Rows(csv), row =>
        {
            Assert.True(library.TryReadActivity(out VoiceActivity frame));
            Assert.Equal(
                [frame.Time, frame.Probability, frame.IsSpeech ? 1 : 0], row, (a, b) => Math.Abs(a - b) < 6e-4);
        });
    }

    [Theory]
    [InlineData("denoise in.wav")]
    [InlineData("run in.wav --chain \"gain | denoise\"")]
    public void EachFrameIsSentOverOsc(string command)
    {
        using var received = new BlockingCollection<OscMessage>();
        using var listener = new OscListener(new IPEndPoint(IPAddress.Loopback, 0), received.Add);

        string csv = _work.Run($"{command} --seconds 0.3 --activity - --osc {listener.LocalEndPoint}").Succeeded().Text;

        Assert.NotEmpty(Workspace.Rows(csv));
        foreach (double[] row in Workspace.Rows(csv))
        {
            foreach ((int index, string name) in "activity speech".Split(' ').Index())
            {
                Assert.True(received.TryTake(out OscMessage? message, 10_000));
                Assert.Equal($"/pad/denoise/{name}", message.Address);
                Assert.Equal(row[1 + index], message.Number!.Value, 1e-5);
            }
        }
    }

    [Theory]
    [InlineData("denoise in.wav -o clean/ --activity a.csv", "single stream")]
    [InlineData("denoise in.wav --activity in.wav", "overwrite the input")]
    [InlineData("run in.wav --chain track --activity a.csv", "needs a denoise stage")]
    [InlineData("denoise in.wav -o out.wav --keep voice", "sound or speech")]
    public void ARefusalNamesItsCause(string commandLine, string cause) => _work.AssertRefused(commandLine, 2, cause);
}

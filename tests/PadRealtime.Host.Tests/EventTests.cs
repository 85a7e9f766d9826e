using System.Net;
using System.Net.Sockets;
using PadRealtime.IO.Osc;
using PadRealtime.Tests.Shared;

namespace PadRealtime.Host.Tests;

public sealed class EventTests : IDisposable
{
    private const int Rate = Workspace.SampleRate;

    private static readonly float[] Hit =
        Signals.Make(Rate / 4, i => 0.2 * Math.Exp(-25.0 * i / Rate) * Math.Sin(0.3 * i));

    private static readonly Lazy<string> Model = new(() =>
    {
        using var work = new Workspace();
        work.WriteWav("hit.wav", Hit);
        return work.Run("event learn hit.wav -o - --forces 1").Succeeded().Text;
    });

    private readonly Workspace _work = new();

    public EventTests() => File.WriteAllText(_work["hit.json"], Model.Value);

    public void Dispose() => _work.Dispose();

    [Fact]
    public void AFileGetsOneWholeInstanceAndAChainPlaysTheSame()
    {
        _work.Run($"event play hit.json -o out.wav --seed 4 --sample-rate {Rate}").Succeeded();
        _work.Run("run in.wav --chain \"event seed=4\" --model hit.json -o chain.wav").Succeeded();

        float[] sound = _work.ReadWav("out.wav").Samples;
        Assert.InRange(sound.Length, Hit.Length, 3 * Hit.Length);
        Assert.InRange(sound[^40..].Rms(), 0, 1e-4);
        Assert.Equal(Signals.Decibels(Hit.Rms()), Signals.Decibels(sound[..Hit.Length].Rms()), 2.0);
        Assert.InRange(Signals.Snr(_work.ReadWav("chain.wav").Samples[..sound.Length], sound), 90, 200);
    }

    [Theory]
    [InlineData("event seed=4", " --model hit.json")]
    [InlineData("friction", "")]
    public void ASourceBehindADelayStartsWithTheInput(string source, string model)
    {
        _work.Run($"run in.wav --chain \"{source}\"{model} -o alone.wav").Succeeded();
        _work.Run($"run in.wav --chain \"denoise | {source}\"{model} -o behind.wav").Succeeded();

        float[] alone = _work.ReadWav("alone.wav").Samples;
        Assert.InRange(alone.Rms(), 1e-4, 1);
        Assert.Equal(alone, _work.ReadWav("behind.wav").Samples);
    }

    [Fact]
    public void ATapAtTheEndOfAnInputRingsOn()
    {
        _work.WriteWav("tap.wav", [.. new float[Rate / 2], .. Signals.White(80, 1, 0.1)]);
        _work.Run("event play hit.json --excite tap.wav -o out.wav").Succeeded();

        float[] sound = _work.ReadWav("out.wav").Samples;
        Assert.Equal(0, sound[..(Rate / 2)].Rms());
        Assert.InRange(sound[(Rate / 2)..][..800].Rms(), 0.02, 0.3);
        Assert.InRange(sound[^40..].Rms(), 0, 1e-4);
    }

    [Fact]
    public void TheSameOscMessageFiresAgainAndAgain()
    {
        using PadProcess pad = _work.Start($"event play hit.json -o - --count 0 --sample-rate {Rate} --osc-listen 0");
        var control = IPEndPoint.Parse(pad.Error.ReadLine()!.Split(' ')[^1]);
        using var sender = new UdpClient();
        byte[] piece = new byte[1200];
        void ReadUntil(bool isSounding) => Assert.Contains(Enumerable.Range(0, 800), _ =>
        {
            pad.Output.BaseStream.ReadExactly(piece);
            return piece.AsSpan().ContainsAnyExcept((byte)0) == isSounding;
        });

        for (int press = 0; press < 3; press++)
        {
            ReadUntil(isSounding: false);
            sender.Send(new OscMessage("/pad/event/trigger", 1f).Encode(), control);
            ReadUntil(isSounding: true);
        }
    }

    [Theory]
    [InlineData("learn silent.wav -o out.json", 1, "silent.wav: it is silent")]
    [InlineData("learn long.wav -o out.json", 1, "at most 10 s")]
    [InlineData("learn in.wav -o out.json --forces 4", 2, "1 to 3")]
    [InlineData("learn in.wav -o out.json --method pca", 2, "lfm, nmf or tnmf")]
    [InlineData("play in.wav -o out.wav", 1, "event model")]
    [InlineData("play hit.json -o out.wav --count endless", 2, "--seconds")]
    [InlineData("play hit.json -o out.wav --gate -30", 2, "--excite")]
    public void AWrongLineIsExplainedAndWritesNothing(string arguments, int exitCode, string cause)
    {
        _work.WriteWav("silent.wav", new float[Rate]);
        _work.WriteWav("long.wav", Workspace.Steps(11 * Rate));
        Outcome outcome = _work.Run($"event {arguments}");

        Assert.Equal(exitCode, outcome.ExitCode);
        Assert.Contains(cause, outcome.Error, StringComparison.Ordinal);
        Assert.Equal(["hit.json", "in.wav", "long.wav", "silent.wav"], _work.FileNames);
    }
}

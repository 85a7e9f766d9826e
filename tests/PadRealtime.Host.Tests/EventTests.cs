using System.Net;
using System.Net.Sockets;
using PadRealtime.Design.Modal;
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

    [Theory]
    [InlineData("event count=0", " --model hit.json")]
    [InlineData("modal count=0", " --model modes.json")]
    [InlineData("friction force=0", "")]
    public void ATriggerInAChainStrikesAtItsStrength(string source, string model)
    {
        File.WriteAllText(_work["modes.json"], ModalJson.Write(new([new(400, 0.2f, 20, 200)], 1, [1])));
        double Level(double strength) =>
            _work.Play($"run in.wav --chain \"{source} trigger={strength}\"{model}").Rms();

        Assert.InRange(Level(1) / Level(0.25), 3, 6);
    }

    [Theory]
    [InlineData("event play hit.json")]
    [InlineData("friction")]
    public void APipeExcitesAPlayerThatWritesToAPipeButNotOntoItsOwnFile(string command)
    {
        Outcome piped = _work.Run($"{command} --excite - -o -", File.ReadAllBytes(_work["in.wav"])).Succeeded();
        File.WriteAllBytes(_work["piped.wav"], piped.Output);
        Outcome looped = _work.RunFromShell("exec \"$@\" < in.wav", $"{command} --excite - -o in.wav");

        Assert.Equal(_work.Play($"{command} --excite in.wav"), _work.ReadWav("piped.wav").Samples);
        Assert.Contains("would overwrite", looped.Error, StringComparison.Ordinal);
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
        IPEndPoint control = pad.ReadOscAddress();
        using var sender = new UdpClient();

        for (int press = 0; press < 3; press++)
        {
            pad.ReadUntil(isSounding: false);
            sender.Send(new OscMessage("/pad/event/trigger", 1f).Encode(), control);
            pad.ReadUntil(isSounding: true);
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
        _work.AssertRefused($"event {arguments}", exitCode, cause);
    }
}

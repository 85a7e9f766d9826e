using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using PadRealtime.Engine;
using PadRealtime.Tests.Shared;

namespace PadRealtime.Host.Tests;

public sealed class LiveTests : IDisposable
{
    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Fact]
    public void TheDemoScoresItselfAndSaysWhatToTryNext()
    {
        Outcome outcome = _work.Run("demo --seconds 1.5 --sample-rate 16000 --seed 3 -o demo.wav").Succeeded();
        string error = Regex.Match(outcome.Error, @"median error (\S+) dB").Groups[1].Value;

        Assert.InRange(double.Parse(error, CultureInfo.InvariantCulture), 0.001, 1);
        Assert.Contains("pad track mic", outcome.Error);
        Assert.DoesNotContain('\e', outcome.Error);
        Assert.Empty(outcome.Output);
        Assert.Equal(24_000, _work.ReadWav("demo.wav").Samples.Length);
    }

    [Fact]
    public void TheDemoComesOutCleaner()
    {
        string said = _work.Run("demo --sample-rate 16000").Succeeded().Error;

        GroupCollection scores = Regex.Match(said, @"from (\S+) dB to (\S+) dB").Groups;
        double Score(int i) => double.Parse(scores[i].Value, CultureInfo.InvariantCulture);
        Assert.InRange(Score(2) - Score(1), 1, 20);
    }

    [Theory]
    [InlineData("event", "--forces 1")]
    [InlineData("modal", "--modes 1")]
    public async Task AMicrophoneExcitesAModel(string kind, string options)
    {
        const int Rate = Workspace.SampleRate;
        float[] hit =
            Signals.Make(Rate / 4, i => 0.2 * Math.Exp(-25.0 * i / Rate) * Math.Sin(Math.Tau * 800 * i / Rate));
        _work.WriteWav("hit.wav", hit);
        _work.Run($"{kind} learn hit.wav -o hit.json {options}").Succeeded();
        using var microphone = new VirtualMicrophone();
        using PadProcess pad = _work.Start(
            $"{kind} play hit.json --excite mic -o out.wav --sample-rate {Rate} --osc-listen 0",
            microphone.Environment);
        pad.Error.ReadLine();
        await microphone.Play(_work["in.wav"]);
        await microphone.Play(_work["in.wav"]);
        pad.Signal("INT");
        pad.Finish().Succeeded();

        // Noise went in, and the model's tone comes out: ten samples are half its period.
        float[] sound = _work.ReadWav("out.wav").Samples;
        Assert.InRange(sound.Zip(sound[10..], (a, b) => a * b).Sum() / sound.Sum(a => a * a), -1, -0.7);
    }

    [Theory]
    [InlineData("portaudio", "INT")]
    [InlineData("miniaudio", "TERM")]
    public async Task AMicrophoneIsTrackedUntilASignalAndItsFilesAreWhole(string backend, string signal)
    {
        using var microphone = new VirtualMicrophone();
        Dictionary<string, string> environment = new(microphone.Environment) { ["PAD_BACKEND"] = backend };
        Assert.Matches($@"(?im)^ *\d+\* .*{backend}", _work.Run("devices", environment: environment).Succeeded().Text);

        using PadProcess pad = _work.Start(
            "track mic --sample-rate 32000 --channels 2 -o - --carrier carrier.wav --plot plot.svg --stats stats.json",
            environment);
        string start = $"{pad.Output.ReadLine()}\n{pad.Output.ReadLine()}\n";
        await microphone.Play(_work["in.wav"]);
        await microphone.Play(_work["in.wav"]);
        pad.Signal(signal);
        double[][] rows = Workspace.Rows(start + pad.Output.ReadToEnd());
        pad.Finish().Succeeded();

        // A busy machine may lose some of the sound, so this asks only for a good part of each level.
        Assert.True(rows.Count(row => row[1] / Workspace.Quiet is > 0.7 and < 1.3) > 25);
        Assert.True(rows.Count(row => row[1] / Workspace.Loud is > 0.7 and < 1.3) > 25);
        (float[] carriers, StreamFormat format, _) = _work.ReadWav("carrier.wav");
        Assert.Equal(new StreamFormat(32_000, 2), format);
        Assert.Equal(Math.Ceiling(carriers.Length / 2 / 320.0), rows.Length);
        Assert.Equal("svg", XDocument.Load(_work["plot.svg"]).Root!.Name.LocalName);
        Assert.Equal(backend == "portaudio", _work.ReadText("stats.json").Contains("\"device_latency_ms\""));
    }

    [Fact]
    public void CtrlCOnAFileLeavesTheOldOutput()
    {
        _work.WriteWav("long.wav", Workspace.Steps(20 * Workspace.SampleRate));
        File.WriteAllText(_work["kept.wav"], "old");
        using PadProcess pad = _work.Start("track long.wav -o - --bands 16 --rate 2000 --carrier kept.wav");

        // The table is far more than a pipe holds, so the run cannot have finished.
        pad.Output.ReadLine();
        pad.Signal("INT");
        Outcome outcome = pad.Finish(readsOutput: false);

        Assert.Equal(1, outcome.ExitCode);
        Assert.Contains("interrupted", outcome.Error);
        Assert.Equal("old", _work.ReadText("kept.wav"));
    }

    [Fact]
    public void CtrlCOnAPipeThatStatesItsLengthKeepsWhatArrived()
    {
        using PadProcess pad = _work.Start("run - -o out.wav --chain track --csv -");
        pad.Input.Write(File.ReadAllBytes(_work["in.wav"]).AsSpan(..^(2 * Workspace.SampleRate)));
        pad.Input.Flush();

        // The row at 0.4 s, after the header and forty others.
        for (int line = 0; line < 42; line++)
        {
            pad.Output.ReadLine();
        }

        pad.Signal("INT");
        pad.Finish().Succeeded();

        Assert.InRange(_work.ReadWav("out.wav").Samples.Length, 6400, 8000);
    }
}

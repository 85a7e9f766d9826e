using System.Globalization;
using PadRealtime.IO;
using PadRealtime.Tests.Shared;

namespace PadRealtime.Host.Tests;

/// <summary>Runs the programs in samples/, which use only the packages' public types.</summary>
public sealed class SampleTests : IDisposable
{
    private const int Rate = Workspace.SampleRate;

    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Fact]
    public void CleaningAFileInPlaceKeepsItsLengthAndItsTags()
    {
        _work.Ffmpeg("-i in.wav -metadata title=Kitchen in.flac");
        Run("CleanFile", "in.flac in.flac");
        Assert.Equal("Kitchen", _work.Probe("in.flac", "format_tags=title"));
        Assert.Equal(Rate, _work.Decode("in.flac").Length);
        Assert.NotEqual(_work.ReadWav("in.wav").Samples.Rms(), _work.Decode("in.flac").Rms(), 1e-3);
    }

    [Fact]
    public void AnOwnProcessorRuns()
    {
        Run("OwnProcessor", "in.wav out.wav");
        float[] gain = Signals.Make(Rate, i => 1 - (0.8 * Math.Pow(Math.Sin(Math.PI * 5 * i / Rate), 2)));
        Assert.InRange(Denoised.SiSdr(Workspace.Steps(Rate).Times(gain), _work.ReadWav("out.wav").Samples), 100, 400);
    }

    [Fact]
    public void NAudioMixesADenoisedFileWithRain()
    {
        _work.WriteWav("silent.wav", new float[Rate], encoding: SampleEncoding.Pcm16);
        Run("NAudioGraph", "silent.wav out.wav");
        float[] mixed = _work.ReadWav("out.wav").Samples;
        Assert.Equal(Rate, mixed.Length);
        Assert.InRange(mixed.Rms(), 1e-4, 0.1);
    }

    [Fact]
    public void ABellComesOutAnOctaveLower()
    {
        _work.WriteWav(
            "bell.wav", Signals.Tone(Rate, 800, Rate).Times(Signals.Make(Rate, i => 0.2 / Math.Exp(8.0 * i / Rate))));
        Run("RetuneBell", "bell.wav out.wav");
        float[] low = _work.ReadWav("out.wav").Samples;
        Assert.InRange(TextureSounds.AmplitudeAt(low, 400, Rate) / TextureSounds.AmplitudeAt(low, 800, Rate), 30, 1e9);
    }

    [Fact]
    public async Task AMicrophonesRowsArriveAndEndWithTheRun()
    {
        using var microphone = new VirtualMicrophone();
        Task playing = microphone.Play([.. Signals.Tone(8 * 48_000, 440, 48_000).Select(sample => 0.1f * sample)]);
        string[] rows = Run("TrackMicrophone", "", microphone.Environment).Text.TrimEnd().Split('\n');
        await playing;
        Assert.Equal(30, rows.Length);
        Assert.Equal(
            0.1, rows.Select(row => double.Parse(row[^6..], CultureInfo.InvariantCulture)).Order().ElementAt(20), 0.02);
    }

    private Outcome Run(string sample, string arguments, IReadOnlyDictionary<string, string>? environment = null)
    {
        using var program = new PadProcess(_work["."], arguments, environment, script: null, sample);
        return program.Finish().Succeeded();
    }
}

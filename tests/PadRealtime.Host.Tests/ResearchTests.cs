using PadRealtime.IO;
using PadRealtime.Tests.Shared;
using static PadRealtime.Tests.Shared.Signals;

namespace PadRealtime.Host.Tests;

/// <summary>Decomposition, vocoders and arrays, as NumPy and SciPy read them.</summary>
public sealed class ResearchTests : IDisposable
{
    private const int Rate = Workspace.SampleRate;

    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Theory]
    [InlineData("npz", "np.load('out.npz')")]
    [InlineData("mat", "scipy.io.loadmat('out.mat')")]
    public void EachChannelsProductsAddUpToIt(string extension, string load)
    {
        _work.WriteWav("two.wav", Workspace.Steps(2 * Rate, 3001), channels: 2);
        _work.Run($"decompose two.wav -o out.{extension} --bands 5 --range 100-4000").Succeeded();
        Python($"""
            p, x = {load}, scipy.io.wavfile.read('two.wav')[1]
            assert p['envelopes'].shape == (2, 7, 16000) and p['sample_rate'] == 16000
            assert np.allclose(p['edges_hz'].ravel()[[0, 1, 6, 7]], [0, 100, 4000, 8000])
            assert abs((p['envelopes'] * p['carriers']).sum(1).T - x).max() < 1e-6
            assert abs(p['carriers'][:, 1:].std(2) - 1).max() < 0.1
            """);
    }

    [Fact]
    public void ATableHoldsTheSameNumbersInEveryFormat()
    {
        Array.ForEach(
            ["csv", "npy", "npz", "mat"], kind => _work.Run($"track in.wav --bands 2 -o a.{kind}").Succeeded());
        Python("""
            csv = np.genfromtxt('a.csv', delimiter=',', names=True)
            for i, name in enumerate(csv.dtype.names):
                for column in np.load('a.npy')[:, i], np.load('a.npz')[name], scipy.io.loadmat('a.mat')[name][:, 0]:
                    assert (column == csv[name]).all()
            """);
    }

    [Fact]
    public void TablesWithTextOrNoRowsLoadToo()
    {
        _work.WriteWav("click.wav", Make(Rate, i => (0.1 * Math.Sin(0.1 * i)) + (i == 8000 ? 0.8 : 0)));
        _work.WriteWav("clean.wav", new float[Rate]);
        foreach (string kind in (string[])["npy", "npz", "mat"])
        {
            _work.Run($"repair click.wav -o out.wav --report a.{kind}").Succeeded();
            _work.Run($"repair clean.wav -o out.wav --report none.{kind}").Succeeded();
        }

        Python("""
            for load, kind in (np.load, 'npy'), (np.load, 'npz'), (scipy.io.loadmat, 'mat'):
                assert list(load('a.' + kind)['kind']) == ['click'] and len(load('none.' + kind)['time']) == 0
            """);
    }

    [Fact]
    public void ThePythonSampleGivesASoundBackFromItsOwnParts()
    {
        string sample = Path.Combine(AppContext.BaseDirectory, "swap_envelopes.py");
        _work.RunFromShell(
            $"""printf '#!/bin/sh\nexec %s "$@"' "$*" > pad; chmod +x pad; PATH=.:$PATH """
                + $"/usr/bin/python3 '{sample}' in.wav in.wav out.wav",
            "").Succeeded();
        Assert.InRange(Snr(Workspace.Steps(Rate), _work.ReadWav("out.wav").Samples), 100, 400);
    }

    [Theory]
    [InlineData("noise")]
    [InlineData("sine")]
    [InlineData("other.wav")]
    public void AVocoderKeepsTheEnvelopeAndNotTheWaveform(string carrier)
    {
        _work.WriteWav("other.wav", White(Rate, seed: 9, rms: 0.3));
        float[] sound = _work.Play($"vocode in.wav --bands 12 --carrier {carrier}"), input = Workspace.Steps(Rate);

        Assert.Equal(Decibels(Workspace.Quiet), Decibels(sound[2000..7700].Rms()), 2.0);
        Assert.Equal(Decibels(Workspace.Loud), Decibels(sound[8200..15_000].Rms()), 2.0);
        Assert.InRange(TextureSounds.Correlation(input, sound), -0.1, 0.1);
    }

    [Fact]
    public void AVocodersPeaksSurviveAsFloats()
    {
        _work.WriteWav("loud.wav", Tone(Rate, 1000, Rate).Times(Make(Rate, _ => 0.6)), 1, SampleEncoding.Pcm16);

        Assert.Contains("--float", _work.Run("vocode loud.wav -o out.wav").Succeeded().Error);
        Assert.True(_work.Play("vocode loud.wav --float").Max() > 1);
    }

    [Fact]
    public void AChimaeraHasTheOtherSoundsPitch()
    {
        _work.WriteWav("buzz.wav", Buzz(Rate, 200, Rate));
        float[] sound = _work.Play("vocode in.wav --carrier buzz.wav")[8400..15_000];
        Assert.InRange(TextureSounds.Correlation(sound[..^80], sound[80..]), 0.9, 1);
    }

    [Theory]
    [InlineData("track in.wav -o a.xlsx", 2, "it can be .csv, .npy, .npz, .mat")]
    [InlineData("track in.wav --plot a.npy", 2, "this output is SVG")]
    [InlineData("decompose in.wav -o a.csv", 2, "it can be .npz, .mat")]
    [InlineData("decompose in.wav -o a.npz --range 100-9000", 2, "room for up to 8000 Hz")]
    [InlineData("vocode in.wav -o a.wav --carrier nois", 2, "noise, sine or a file")]
    public void WhatCannotWorkIsRefused(string command, int code, string cause) =>
        _work.AssertRefused(command, code, cause);

    [Fact]
    public void TooMuchToDecomposeIsRefused()
    {
        _work.WriteWav("long.wav", new float[30 * Rate]);
        _work.AssertRefused("decompose long.wav -o a.npz --bands 128", 1, "takes at most 29.2 s");
    }

    private void Python(string script)
    {
        File.WriteAllText(_work["test.py"], $"import numpy as np, scipy.io, scipy.io.wavfile\n{script}\n");
        _work.RunFromShell("/usr/bin/python3 test.py", "").Succeeded();
    }
}

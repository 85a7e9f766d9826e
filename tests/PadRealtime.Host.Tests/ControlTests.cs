using System.Collections.Concurrent;
using System.Net;
using NAudio.Midi;
using PadRealtime.IO.Osc;
using static PadRealtime.Tests.Shared.Signals;

namespace PadRealtime.Host.Tests;

/// <summary>The tracker as it plays other things, and the side chain.</summary>
public sealed class ControlTests : IDisposable
{
    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Theory]
    [InlineData("track in.wav")]
    [InlineData("run in.wav --chain gain|track")]
    public void AMidiFileHasEachOnsetAsANoteAndTheEnvelopeAsAController(string command)
    {
        _work.Run($"{command} --midi out.mid --midi-channel 10 --midi-note 38 --db-range -50:-10").Succeeded();
        IList<MidiEvent> events = new MidiFile(_work["out.mid"], strictChecking: true).Events[0];

        NoteOnEvent note = events.OfType<NoteOnEvent>().Last();
        Assert.Equal((10, 38, 96), (note.Channel, note.NoteNumber, note.NoteLength));
        Assert.InRange(note.AbsoluteTime, 950, 970);
        Assert.InRange(note.Velocity, 80, 105);
        ControlChangeEvent control = events.OfType<ControlChangeEvent>().Last(each => each.AbsoluteTime < 1100);
        Assert.Equal(14, (int)control.Controller);
        Assert.InRange(control.ControllerValue, 85, 100);
    }

    [Fact]
    public void AnAlsaPortIsListedChosenAndPlayed()
    {
        // The stand-in takes the library's name, and links to a copy of it under another.
        string source = Path.Combine(AppContext.BaseDirectory, "Sequencer", "sequencer.c");
        string script = $"""
            LC_ALL=C sed s/libasound.so.2/libasounx.so.2/g "$(gcc -print-file-name=libasound.so.2)" > libasounx.so.2
            gcc -shared -fPIC '{source}' libasounx.so.2 -o libasound.so.2 && LD_LIBRARY_PATH=$PWD exec "$@"
            """;

        string[] sent = _work.RunFromShell(script, "track in.wav --midi keys --rate 4").Succeeded().Text.Split('\n');

        Assert.Equal(["90 24", "80 24", "90 24", "80 24"], sent.Where(x => x is ['8' or '9', ..]).Select(x => x[..5]));
        Assert.StartsWith("b0 0e 5", sent.Last(line => line is ['b', ..]));
        Assert.Contains(
            "there are: Synth: Keys (128:3)", _work.RunFromShell(script, "track in.wav --midi drums").Error);
    }

    [Fact]
    public void UnlinkedChannelsHaveTheirOwnColumnsOnsetsAndCarriers()
    {
        float[] left = Workspace.Steps(Workspace.SampleRate);
        _work.WriteWav("two.wav", [.. left.Zip(left.Reverse()).SelectMany(x => new[] { x.First, x.Second })], 2);

        string table = _work.Run("track two.wav --unlinked -o - --onsets hits.csv --carrier c.wav --plot p.svg")
            .Succeeded().Text;

        Assert.StartsWith("time,envelope_ch1,lower_ch1,upper_ch1,envelope_ch2,", table);
        Assert.Equal(
            Workspace.Rows(_work.Run("track in.wav -o -").Succeeded().Text),
            Workspace.Rows(table).Select(row => row[..4]));
        Assert.Equal(Workspace.Quiet, Workspace.Rows(table)[75][4], 0.002);
        Assert.Equal(1, Workspace.Rows(_work.ReadText("hits.csv")).Single(hit => hit[0] > 0.1)[2]);
        Assert.Equal(1, _work.ReadWav("c.wav").Samples[..8000].Where((_, i) => i % 2 == 0).Rms(), 0.1);
        Assert.Contains("triangles mark onsets", _work.ReadText("p.svg"));
    }

    [Fact]
    public void AttackAndReleaseAreTimeConstants()
    {
        _work.WriteWav("steps.wav", Workspace.Steps(2 * Workspace.SampleRate));
        double[][] rows = Workspace.Rows(_work.Run("track steps.wav -o - --attack 50 --release 200").Succeeded().Text);
        Assert.Equal(0.1 - (0.09 / Math.E), rows[55][1], 0.005);
        Assert.Equal(0.01 + (0.09 / Math.E), rows[120][1], 0.005);
    }

    [Fact]
    public void TheUsersAddressGetsEachBandFromZeroToOne()
    {
        using BlockingCollection<OscMessage> received = [];
        using var listener = new OscListener(new IPEndPoint(IPAddress.Loopback, 0), received.Add);
        string table = _work.Run("track in.wav -o - --bands 2 --rate 4 --db-range -60:-10"
            + $" --osc {listener.LocalEndPoint} --osc-address /light/{{n}}/level").Succeeded().Text;

        double[][] plain = Workspace.Rows(_work.Run("track in.wav -o - --bands 2 --rate 4").Succeeded().Text);
        Assert.Equal((Decibels(plain[3][4]) + 60) / 50, Workspace.Rows(table)[3][4], 1e-4);
        foreach ((double[] row, int band) in Workspace.Rows(table).SelectMany(row => new[] { (row, 1), (row, 2) }))
        {
            Assert.True(received.TryTake(out OscMessage? message, 10_000));
            Assert.Equal($"/light/{band}/level", message.Address);
            Assert.Equal(row[(3 * band) - 2], (float)message.Arguments.Single(), 1e-5);
        }
    }

    [Theory]
    [InlineData("envelope")]
    [InlineData("envelope|gain|envelope", 2)]
    public void ASideChainAtAnotherRateActsInTime(string chain, int stages = 1)
    {
        _work.WriteWav("tone.wav", Make(Workspace.SampleRate, i => 0.1 * Math.Sin(0.4 * i)));
        _work.Ffmpeg("-f lavfi -i aevalsrc=0.2*sin(5000*t)*gte(t\\,0.5):s=44100:d=0.9:c=stereo key.flac");
        float[] plain = _work.Play($"run tone.wav --chain {chain}");
        float[] keyed = _work.Play($"run tone.wav --chain {chain} --side-chain key.flac");

        Assert.Equal(keyed, _work.Play($"run tone.wav --chain {chain} --side-chain key.flac --block 37"));
        Assert.Equal(0, Decibels(keyed[7600..7840].Rms() / plain[7600..7840].Rms()), 0.1);
        Assert.Equal(-12 * stages, Decibels(keyed[8000..8160].Rms() / plain[8000..8160].Rms()), 1.5);
    }

    [Theory]
    [InlineData("track in.wav --db-range 0:-60", "the lower first")]
    [InlineData("track in.wav --midi-note 40", "needs --midi")]
    [InlineData("track in.wav --midi a.mid --bands 64 --midi-controller 100", "last controller")]
    [InlineData("track in.wav --osc-address /a", "needs --osc")]
    [InlineData("track in.wav --osc 9 --osc-address light/*", "takes a path")]
    [InlineData("run in.wav -o out.wav --chain gain --midi a.mid", "needs a track stage")]
    [InlineData("run in.wav -o out.wav --chain gain --side-chain in.wav", "needs an envelope or vocode stage")]
    public void WhatCannotWorkIsRefused(string command, string cause) => _work.AssertRefused(command, 2, cause);
}

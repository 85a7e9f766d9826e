using PadRealtime.IO;
using PadRealtime.Tests.Shared;

namespace PadRealtime.Host.Tests;

public sealed class RepairTests : IDisposable
{
    private const int Rate = Workspace.SampleRate;

    private readonly Workspace _work = new();
    private readonly float[] _tone = [.. Signals.Tone(Rate, 313, Rate).Select(x => x / 4)];

    public void Dispose() => _work.Dispose();

    [Fact]
    public void ClicksAreFoundAfterMp3()
    {
        float[] clicked = [.. _tone];
        for (int i = 1000; i < Rate; i += 2000)
        {
            clicked[i] += 0.5f;
        }

        _work.WriteWav("clicked.wav", clicked);
        _work.Ffmpeg("-i clicked.wav -b:a 48k clicked.mp3");

        Assert.True(Denoised.SiSdr(_tone, _work.Play("repair clicked.mp3")) > Denoised.SiSdr(_tone, clicked) + 8);
    }

    [Theory]
    [InlineData((int)SampleEncoding.Pcm8, 1)]
    [InlineData((int)SampleEncoding.Pcm16, 2)]
    [InlineData((int)SampleEncoding.Pcm24, 3)]
    [InlineData((int)SampleEncoding.Pcm32, 4)]
    [InlineData((int)SampleEncoding.Float32, 4)]
    [InlineData((int)SampleEncoding.Float64, 8)]
    public void EverySampleOutsideTheGapsKeepsEveryBit(int encoding, int width)
    {
        _work.WriteWav("tone.wav", _tone, encoding: (SampleEncoding)encoding);
        byte[] before = File.ReadAllBytes(_work["tone.wav"]);
        Index Sample(int index) => ^((Rate - index) * width);
        for (int i = 0; i < Rate; i++)
        {
            before[Sample(i)] ^= (byte)(i % 2); // A bit that a float cannot hold, in the wide encodings.
        }

        before.AsSpan(Sample(8000)..Sample(8160)).Fill(0x7F);
        _work.Run("repair - -o out.wav --gaps 0.5-0.51", before).Succeeded();
        byte[] after = File.ReadAllBytes(_work["out.wav"]);

        Assert.Equal(before[..Sample(8000)], after[..Sample(8000)]);
        Assert.Equal(before[Sample(8160)..], after[Sample(8160)..]);
        Assert.InRange(Repairs.Snr(_tone[8000..8160], _work.ReadWav("out.wav").Samples[8000..8160]), 25, 200);
    }

    [Fact]
    public void WhatIsFoundIsReported()
    {
        float[] stereo = Signals.Make(2 * Rate, i => i % 2 == 1 && i / 2 is >= 4010 and < 4090 ? 0 : _tone[i / 2]);
        _work.WriteWav("take.wav", stereo, channels: 2, SampleEncoding.Pcm16);

        Outcome outcome = _work.Run("repair take.wav -o out.wav --report changes.csv").Succeeded();

        Assert.Contains("0.250625 s     5.00 ms  channel 2  dropout", outcome.Error);
        Assert.Equal("time,length,channel,kind\n0.250625,0.005,2,dropout\n", _work.ReadText("changes.csv"));
    }

    [Fact]
    public void LongOverlappingAndUnreachedGapsAreExplained()
    {
        string said = _work.Run("repair in.wav -o out.wav --gaps 0.2-0.24,0.23-0.3,0.99-1.5,7-8").Succeeded().Error;

        Assert.Contains("100.00 ms  channel 1  gap, faded through", said);
        Assert.Contains("0.990000 s    10.00 ms", said);
        Assert.Contains("1 gap longer than 50 ms faded through", said);
        Assert.Contains("before the gap at 7 s", said);
    }

    [Fact]
    public void PeaksAboveFullScaleNeedFloat()
    {
        _work.WriteWav("hot.wav", [.. _tone.Select(x => 3.4f * x)], encoding: SampleEncoding.Pcm16);

        Assert.Contains("--float has room", _work.Run("repair hot.wav -o out.wav").Succeeded().Error);
        _work.Run("repair hot.wav -o out.wav --float").Succeeded();

        Assert.Equal(3.4 * _tone.Max(), _work.ReadWav("out.wav").Samples[4000..12_000].Max(), 0.03);
    }

    [Theory]
    [InlineData("repair mic -o out.wav", "use files or pipes")]
    [InlineData("repair in.wav -o speaker", "use files or pipes")]
    [InlineData("run in.wav -o speaker --chain repair", "use files or pipes")]
    [InlineData("repair in.wav", "--output")]
    public void WrongUsageIsRefused(string commandLine, string advice) =>
        _work.AssertRefused(commandLine, 2, advice);
}

using System.Runtime.InteropServices;
using PadRealtime.Engine;
using PadRealtime.IO.Files;
using PadRealtime.Tests.Shared;

namespace PadRealtime.IO.Tests.Files;

/// <summary>The reference encoder and decoder, <c>flac</c>, are the truth.</summary>
public sealed class FlacTests : FileTest
{
    [Theory]
    [InlineData(16, 44_100, 2, "-8")]
    [InlineData(16, 44_100, 2, "-0")]
    [InlineData(8, 8000, 1, "--lax -b 17")]
    [InlineData(24, 96_000, 2, "--lax -l 32 -b 65535 -r 0,15")]
    [InlineData(24, 384_000, 8, "-5")]
    [InlineData(32, 48_000, 2, "-m")]
    [InlineData(16, 12_345, 3, "--no-md5-sum --no-seektable -P 70000")]
    public void WhatTheReferenceEncodesIsReadExactly(int bits, int rate, int channels, string options)
    {
        int[] whole = Samples(bits, channels, frames: 20_001);
        string raw = Save([.. whole.SelectMany(sample => BitConverter.GetBytes(sample).Take(bits / 8))]);
        string path = PathOf("made.flac");
        Run("flac",
        [
            "-s", "--force-raw-format", "--endian=little", "--sign=signed", $"--channels={channels}", $"--bps={bits}",
            $"--sample-rate={rate}", .. options.Split(' '), "-o", path, raw,
        ]);
        float[] expected = Scaled(whole, bits);

        Assert.Equal(expected, Read(path));
        Assert.Equal(expected, ReadPiped(File.ReadAllBytes(path)));
        Assert.Empty(Warnings);
    }

    [Theory]
    [InlineData(16, 44_100, 2, 20_001)]
    [InlineData(16, 11_111, 1, 1)]
    [InlineData(24, 384_000, 8, 4097)]
    [InlineData(24, 48_000, 2, 8192)]
    public void WhatIsWrittenIsDecodedExactlyByTheReference(int bits, int rate, int channels, int frames)
    {
        int[] whole = Samples(bits, channels, frames);
        string path = Write(Scaled(whole, bits), new(rate, channels), bits);

        // It checks the MD5 sum and every CRC as it goes.
        byte[] decoded = Run("flac", "-s", "-d", "-c", "--force-raw-format", "--endian=little", "--sign=signed", path);

        Assert.Equal(whole.SelectMany(sample => BitConverter.GetBytes(sample).Take(bits / 8)), decoded);
    }

    [Fact]
    public void AFileIsNearlyAsSmallAsTheReferenceMakesIt()
    {
        string wav = Encode("-c:a pcm_s16le -f wav", seconds: 3);
        long theirs = Run("flac", "-s", "-5", "--no-padding", "-c", wav).Length;

        Assert.InRange(new FileInfo(Write(Read(wav), new(44_100, 2), 16)).Length, 0, theirs * 1.15);
    }

    [Fact]
    public void AFileThatDoesNotStateItsLengthIsReadWhole()
    {
        string path = Save(Ffmpeg([.. Sound(44_100, 2, 0.5), "-sample_fmt", "s16", "-f", "flac", "-"]));

        Assert.Equal(
            MemoryMarshal.AsBytes(DecodeWithFfmpeg(path).AsSpan()), MemoryMarshal.AsBytes(Read(path).AsSpan()));
        Assert.Empty(Warnings);
    }

    /// <summary>By turns a tone, noise at full scale, a constant, and a tone whose low bits are unused.</summary>
    private static int[] Samples(int bits, int channels, int frames)
    {
        var random = new Random(bits);
        double top = Math.Pow(2, bits - 1);
        return [.. Enumerable.Range(0, frames * channels).Select(i => (i / channels / 4500 % 4) switch
        {
            0 => (int)(top * ((0.5 * Math.Sin(0.03 * (i / channels))) + (0.001 * random.Gaussian()))),
            1 => (int)(random.Next(2) == 0 ? -top : top - 1),
            2 => -3,
            _ => (int)(top * 0.9 * Math.Sin(0.01 * i)) & ~7,
        })];
    }

    private static float[] Scaled(int[] whole, int bits) =>
        Array.ConvertAll(whole, sample => (float)(sample / Math.Pow(2, bits - 1)));

    private string Write(float[] samples, StreamFormat format, int bits)
    {
        using var writer = SoundWriter.For(
            OutputFile.Create(PathOf("own.flac")), format, bits == 16 ? SampleEncoding.Pcm16 : SampleEncoding.Pcm24);
        writer.Write(samples);
        writer.Complete();
        return PathOf("own.flac");
    }
}

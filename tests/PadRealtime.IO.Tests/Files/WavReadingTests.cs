using System.Runtime.InteropServices;
using PadRealtime.IO.Files;
using PadRealtime.Tests.Shared;
using static PadRealtime.IO.Tests.Files.Riff;

namespace PadRealtime.IO.Tests.Files;

public sealed class WavReadingTests : FileTest
{
    [Fact]
    public void OtherChunksAreNeverPlayed()
    {
        byte[] odd = Chunk("note", [1, 2, 3]);
        byte[] unpadded = odd[..^1];
        byte[] wav = Wav(
            odd, [.. unpadded, (byte)' '], Format(), unpadded, Chunk("data", Samples), Chunk("LIST", Samples));

        Assert.Equal(Values, Read(Save(wav)));
        Assert.Equal(Values, ReadPiped(wav));
        Assert.Empty(Warnings);
    }

    [Theory]
    [InlineData(0u)]
    [InlineData(0x7FFF_EFFCu)]
    [InlineData(0x7FFF_F000u)]
    [InlineData(0x8000_0000u)]
    [InlineData(0xFFFF_FFFFu)]
    public void APlaceholderLengthMeansToTheEnd(uint size)
    {
        byte[] wav = [.. Wav(Format(), Chunk("data", [], size)), .. Samples];

        Assert.Equal(Values, Read(Save(wav)));
        Assert.Equal(Values, ReadPiped(wav));
        Assert.Empty(Warnings);
    }

    [Fact]
    public void APipeRunsPastFourGigabytes()
    {
        const int Megabytes = 4100;
        byte[] header = Wav(Format(bits: 32, tag: 3), Chunk("data", [], uint.MaxValue));
        var pipe = new FakePipe(Enumerable.Repeat(new byte[1 << 20].AsMemory(), Megabytes).Prepend(header));
        using IAudioSource source = AudioFile.OpenPipe(pipe, "pipe", Warnings.Add);

        long total = 0;
        float[] block = new float[4096];
        while (source.Read(block) is > 0 and int frames)
        {
            total += frames;
        }

        Assert.Null(source.Frames);
        Assert.Equal(((long)Megabytes << 20) / sizeof(float), total);
    }

    [Fact]
    public void APipeGivesWhatHasArrivedWithoutWaitingForMore()
    {
        var pipe = new FakePipe(
            [Wav(Format(), Chunk("data", [])), Samples.AsMemory(0, 5), Samples.AsMemory(5), Samples]);
        using IAudioSource source = AudioFile.OpenPipe(pipe, "pipe", Warnings.Add);
        float[] block = new float[100];

        Assert.Equal((2, 2), (source.Read(block), pipe.PiecesTaken));
        Assert.Equal((2, 3), (source.Read(block), pipe.PiecesTaken));
        Assert.Equal(Values[2..], block[..2]);
    }

    [Fact]
    public void NonFiniteFloatsPassThrough()
    {
        float[] values = [float.NaN, float.PositiveInfinity, float.NegativeInfinity, 3, -0.5f];
        byte[] data = MemoryMarshal.AsBytes(values.AsSpan()).ToArray();

        Assert.Equal(values, ReadPiped(Wav(Format(bits: 32, tag: 3), Chunk("data", data))));
    }

    [Theory]
    [InlineData(6)]
    [InlineData(7)]
    public void EveryG711CodeMatchesFfmpeg(int tag)
    {
        byte[] codes = [.. Enumerable.Range(0, 256).Select(i => (byte)i)];
        string path = Save(Wav(Format(bits: 8, tag: tag), Chunk("data", codes)));
        Assert.Equal(DecodeWithFfmpeg(path), Read(path));
    }

    [Fact]
    public void ReadingAllocatesNothing()
    {
        using IAudioSource source = AudioFile.Open(
            Save(Wav(Format(bits: 24), Chunk("data", new byte[600_000]))), Warnings.Add);
        float[] block = new float[5001];
        source.Read(block);
        source.Read(block);

        Assert.Equal(0, Allocation.During(() =>
        {
            while (source.Read(block) > 0)
            {
            }
        }));
    }

    [Fact]
    public void WhatIsNotSoundIsRefusedByNameAndCause()
    {
        (byte[] Bytes, string Cause)[] cases =
        [
            ([], "it is empty"),
            ("not audio"u8.ToArray(), "it is text"),
            (Wav(Format())[..30], "ends before its first sample"),
            (Wav(Format(), Chunk("data", [])), "no samples"),
            (Wav(Format(), Chunk("data", []), Chunk("LIST", Samples)), "no samples"),
            (Wav(Chunk("data", Samples)), "no fmt chunk"),
            (Wav(Format(rate: 4000), Chunk("data", Samples)), "4000 Hz"),
            (Wav(Format(channels: 33), Chunk("data", Samples)), "33 channels"),
            (Wav(Format(channels: 0), Chunk("data", Samples)), "0 channels"),
        ];
        foreach ((byte[] bytes, string cause) in cases)
        {
            AssertRefused(PathOf("bad.wav"), cause, () => Read(Save(bytes, "bad.wav")));
            AssertRefused("pipe", cause, () => ReadPiped(bytes));
        }

        AssertRefused(PathOf("absent.wav"), "no such file", () => Read(PathOf("absent.wav")));
        AssertRefused(Folder, "folder", () => Read(Folder));
        AssertRefused("\"\"", "not a valid file name", () => Read(""));
    }

    [Fact]
    public void AFailingDiskIsAnErrorNotAnEnd()
    {
        static IEnumerable<Memory<byte>> Pieces()
        {
            yield return Wav(Format(), Chunk("data", Samples, size: 0));
            throw new IOException("Input/output error");
        }

        IAudioSource source = AudioFile.OpenPipe(new FakePipe(Pieces()), "pipe", Warnings.Add);
        AssertRefused("pipe", "Input/output error", () => Drain(source));
    }
}

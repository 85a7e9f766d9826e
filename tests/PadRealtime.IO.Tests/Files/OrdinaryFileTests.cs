using PadRealtime.IO.Files;

namespace PadRealtime.IO.Tests.Files;

/// <summary>Files as recorders and editors really leave them.</summary>
public sealed class OrdinaryFileTests : FileTest
{
    [Fact]
    public void AWavWhoseLengthsAreStaleIsReadWhole()
    {
        byte[] early = Riff.Wav(Riff.Format(), Riff.Chunk("data", Riff.Samples));
        byte[] file = [.. early, .. Enumerable.Repeat(Riff.Samples, 999).SelectMany(bytes => bytes)];
        float[] expected = [.. Enumerable.Repeat(Riff.Values, 1000).SelectMany(values => values)];

        Assert.Equal(expected, Read(Save(file)));
        Assert.Equal(expected, ReadPiped(file));
    }

    [Fact]
    public void ATagAfterAWavIsNotSound() => Assert.Equal(
        Riff.Values, Read(Save([.. Riff.Wav(Riff.Format(), Riff.Chunk("data", Riff.Samples)), .. Riff.Id3])));

    [Theory]
    [InlineData("16")]
    [InlineData("24")]
    public void RifxIsRead(string bits)
    {
        string wav = Encode("-c:a pcm_s16le -f wav");
        Run("sox", "-t", "wav", wav, "-B", "-b", bits, "-t", "wavpcm", PathOf("big.wav"));

        Assert.Equal("RIFX"u8, File.ReadAllBytes(PathOf("big.wav")).AsSpan(0, 4));
        Assert.Equal(Read(wav), Read(PathOf("big.wav")));
    }

    [Fact]
    public void TwentyBitsInFourBytesAreRead()
    {
        byte[] format = Riff.Format(bits: 32);
        format[^2] = 20;
        byte[] samples = [.. Riff.Samples.Chunk(2).SelectMany(sample => (byte[])[0, 0, .. sample])];

        Assert.Equal(Riff.Values, Read(Save(Riff.Wav(format, Riff.Chunk("data", samples)))));
    }

    [Theory]
    [InlineData(0.25)]
    [InlineData(1000)]
    public void VorbisThatStartsLateHasItsTrueLength(double offset)
    {
        string plain = Encode("-c:a libvorbis -f ogg", seconds: 3);
        string late = Encode($"-c:a libvorbis -output_ts_offset {offset} -f ogg", seconds: 3);
        using IAudioSource source = AudioFile.Open(late, Warnings.Add);

        Assert.InRange(Read(late).Length - Read(plain).Length, 0, 2 * 1024);
        Assert.Equal(Read(late).Length / 2, source.Frames);
        Assert.Empty(Warnings);
    }

    [Fact]
    public void ALoudMp3KeepsItsPeaks()
    {
        Ffmpeg("-f", "lavfi", "-i", "aevalsrc=sgn(sin(2*PI*220*t)):d=1", "-b:a", "128k", PathOf("loud.mp3"));
        float[] expected = DecodeWithFfmpeg(PathOf("loud.mp3"));

        Assert.True(expected.Max() > 1.1);
        AssertClose(expected, Read(PathOf("loud.mp3")), 2e-3);
    }
}

using PadRealtime.Engine;
using PadRealtime.IO.Files;

namespace PadRealtime.IO.Tests.Files;

public sealed class FormatTests : FileTest
{
    private const double Mp3Tolerance = 1e-4;
    private const double VorbisTolerance = 1e-5;

    [Theory]
    [InlineData("-f wav -c:a pcm_u8", 1, "Pcm8")]
    [InlineData("-f wav -c:a pcm_s16le", 2, "Pcm16")]
    [InlineData("-f wav -c:a pcm_s24le", 6, "Pcm24")]
    [InlineData("-f wav -c:a pcm_s32le -rf64 always", 1, "Pcm32")]
    [InlineData("-f wav -c:a pcm_f32le -write_bext 1", 8, "Float32")]
    [InlineData("-f wav -c:a pcm_f64le", 1, "Float64")]
    [InlineData("-f wav -c:a pcm_mulaw", 2, "MuLaw")]
    [InlineData("-f wav -c:a pcm_alaw", 1, "ALaw")]
    [InlineData("-f aiff -c:a pcm_s8", 1, "Pcm8")]
    [InlineData("-f aiff -c:a pcm_s16be -write_id3v2 1 -metadata title=odd", 2, "Pcm16")]
    [InlineData("-f aiff -c:a pcm_s16le", 2, "Pcm16")]
    [InlineData("-f aiff -c:a pcm_s24be", 3, "Pcm24")]
    [InlineData("-f aiff -c:a pcm_f32be", 1, "Float32")]
    [InlineData("-f aiff -c:a pcm_f64be", 1, "Float64")]
    [InlineData("-f aiff -c:a pcm_mulaw", 1, "MuLaw")]
    [InlineData("-f aiff -c:a pcm_alaw", 2, "ALaw")]
    [InlineData("-f flac -sample_fmt s16", 2, "Pcm16")]
    [InlineData("-f flac -sample_fmt s32", 6, "Pcm24")]
    public void LosslessFormatsAreExact(string options, int channels, string encoding)
    {
        string path = Encode(options, 44_100, channels, seconds: 0.2);
        IAudioSource source = AudioFile.Open(path, Warnings.Add, searchPath: "");

        Assert.Equal(new StreamFormat(44_100, channels), source.Format);
        Assert.Equal(encoding, source.Encoding.ToString());
        Assert.Equal(8820, source.Frames);
        AssertClose(DecodeWithFfmpeg(path), Drain(source), tolerance: 0);
        Assert.Empty(Warnings);
    }

    [Theory]
    [InlineData("-f mp3 -q:a 2", 44_100, 2, Mp3Tolerance)]
    [InlineData("-f mp3 -write_id3v1 1 -metadata title=t", 48_000, 1, Mp3Tolerance)]
    [InlineData("-f mp3 -write_xing 0 -id3v2_version 0", 22_050, 2, Mp3Tolerance)]
    [InlineData("-f mp3", 8000, 1, Mp3Tolerance)]
    [InlineData("-f mp2", 48_000, 2, Mp3Tolerance)]
    [InlineData("-f ogg -c:a libvorbis", 44_100, 2, VorbisTolerance)]
    [InlineData("-f ogg -c:a libvorbis", 48_000, 8, VorbisTolerance)]
    public void LossyFormatsAlignWithFfmpegAsFilesAndPipes(string options, int rate, int channels, double tolerance)
    {
        string path = Encode(options, rate, channels, seconds: 1.3);
        float[] expected = DecodeWithFfmpeg(path);

        AssertClose(expected, Drain(AudioFile.Open(path, Warnings.Add, searchPath: "")), tolerance);
        AssertClose(expected, ReadPiped(File.ReadAllBytes(path)), tolerance);
        Assert.Empty(Warnings);
    }

    [Theory]
    [InlineData("wav")]
    [InlineData("aiff")]
    [InlineData("flac")]
    public void AFileSavedFromAPipeIsReadToItsEndEvenBehindAnId3Tag(string format)
    {
        byte[] stream = Ffmpeg([.. Sound(44_100, 2, 0.3), "-f", format, "-"]);
        float[] expected = Read(Encode($"-f {format}", 44_100, 2, 0.3));

        AssertClose(expected, Drain(AudioFile.Open(Save([.. Riff.Id3, .. stream]), Warnings.Add, "")), tolerance: 0);
        Assert.Empty(Warnings);
    }

    [Fact]
    public void ChainedOggStreamsAreAllRead()
    {
        string first = Encode("-f ogg -c:a libvorbis");
        string second = Encode("-f ogg -c:a libvorbis", seconds: 0.3);
        string other = Encode("-f ogg -c:a libvorbis", rate: 8000);
        float[] expected = [.. Read(first), .. Read(second)];

        AssertClose(expected, Read(Save([.. new[] { first, second, other }.SelectMany(File.ReadAllBytes)])), 0);
        Assert.Contains("format changes", Assert.Single(Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void Mp3MaySwitchBetweenMonoAndStereo()
    {
        string mono = Encode("-f mp3 -write_xing 0", channels: 1);
        string stereo = Encode("-f mp3 -write_xing 0", channels: 2);
        (float[] one, float[] two) = (Read(mono), Read(stereo));
        const int Settled = 2304; // The filter bank carries the first file's end into the second.

        float[] widened = Read(Save([.. File.ReadAllBytes(stereo), .. File.ReadAllBytes(mono)]));
        float[] doubled = [.. one.Skip(Settled).SelectMany(x => new[] { x, x })];
        AssertClose(doubled, widened.AsSpan(two.Length + (2 * Settled)), 0);
        float[] narrowed = Read(Save([.. File.ReadAllBytes(mono), .. File.ReadAllBytes(stereo)]));
        AssertClose([.. two.Chunk(2).Skip(Settled).Select(x => x.Average())], narrowed.AsSpan(one.Length + Settled), 0);
        Assert.Empty(Warnings);
    }

    [Fact]
    public void AiffSamplesMayPrecedeTheirDescription()
    {
        string path = Encode("-f aiff");
        byte[] file = File.ReadAllBytes(path);
        int sound = file.AsSpan().IndexOf("SSND"u8);

        Assert.Equal(Read(path), Read(Save([.. file[..12], .. file[sound..], .. file[12..sound]])));
    }
}

using PadRealtime.IO.Files;

namespace PadRealtime.IO.Tests.Files;

public sealed class ForeignFormatTests : FileTest
{
    [Theory]
    [InlineData("-f wav -c:a adpcm_ms", 2, "ADPCM in WAV")]
    [InlineData("-f opus", 2, "Opus")]
    [InlineData("-f ipod", 1, "M4A")]
    [InlineData("-f ogg -c:a libvorbis", 6, "5.1 Ogg Vorbis")]
    public void FfmpegReadsThemAndWithoutItTheyAreNamed(string options, int channels, string name)
    {
        string path = Encode(options, 48_000, channels);

        AssertClose(DecodeWithFfmpeg(path), Read(path), tolerance: 0);
        Assert.Empty(Warnings);
        AssertRefused(path, $"{name} needs ffmpeg", () => AudioFile.Open(path, Warnings.Add, searchPath: Folder));
        AssertRefused("pipe", $"{name} cannot be read from a pipe", () => ReadPiped(File.ReadAllBytes(path)));
    }

    [Fact]
    public void ANameIsOnlyEverAName()
    {
        string path = Encode("-f au");
        string awkward = PathOf(OperatingSystem.IsWindows() ? "-y é %d.bin" : "-y concat:é|\"$x\" %d?.bin");
        File.Copy(path, awkward);

        Assert.Equal(Read(path), Read(awkward));
    }

    [Fact]
    public void APlaylistIsNotFollowedEvenWhenItIsNotPlainText()
    {
        string sound = Path.GetFileName(Encode("-f wav"));
        string list = Save(System.Text.Encoding.ASCII.GetBytes($"ffconcat version 1.0\n#\u0001\nfile {sound}\n"));

        Assert.NotEmpty(DecodeWithFfmpeg(list));
        AssertRefused(list, "not a sound file", () => Read(list));
    }

    [Fact]
    public void AnExtensionDoesNotMakeBytesSound()
    {
        string path = Save(new byte[4000], "zeros.ul");
        AssertRefused(path, "not a sound file", () => Read(path));
    }

    [Fact]
    public void StoppingEarlyDoesNotWaitForFfmpeg()
    {
        using IAudioSource source = AudioFile.Open(Encode("-f au", seconds: 3), Warnings.Add);
        Assert.Equal(10, source.Read(new float[20]));
    }
}

using System.Globalization;

namespace PadRealtime.Host.Tests;

public sealed class VideoTests : IDisposable
{
    private const string Picture = "-f lavfi -i testsrc=d=2:s=64x48:r=10";

    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Theory]
    [InlineData("mp4", "")]
    [InlineData("mov", "-c:a pcm_s16le")]
    [InlineData("mkv", "-c:a aac")]
    [InlineData("webm", "-c:v libvpx")]
    [InlineData("avi", "-c:a pcm_s16le")]
    public void InPlaceItKeepsItsPictureAndItsSync(string extension, string codecs)
    {
        string name = $"film.{extension}";
        _work.Ffmpeg($"{Picture} -i in.wav {codecs} -metadata title=Holiday {name}");
        (byte[] picture, float[] sound) = (_work.Packets(name, "v"), _work.Decode(name));
        double start = PictureStart(name);

        _work.Run($"denoise {name} -o {name} --bypass").Succeeded();

        Assert.Equal(picture, _work.Packets(name, "v"));
        Assert.Equal("Holiday", _work.Probe(name, "format_tags=title"));
        double lag = (double)Media.Lag(sound, _work.Decode(name)) / Workspace.SampleRate;
        Assert.Equal(PictureStart(name) - start, lag, tolerance: 0.01);
    }

    [Theory]
    [InlineData("mkv", "-itsoffset 0.5 -i in.wav -c:a flac")]
    [InlineData("mp4", "-itsoffset 0.5 -i in.wav")]
    [InlineData("mkv", "-i in.wav -af asetpts=PTS+gte(T\\,0.4)*0.5/TB -c:a pcm_s16le")]
    public void SoundThatStartsLateOrHasAGapStaysInSync(string extension, string sound)
    {
        _work.Ffmpeg($"{Picture} {sound} -fps_mode passthrough film.{extension}");

        _work.Run($"denoise film.{extension} -o out.{extension} --bypass").Succeeded();

        (float[] before, float[] after) = (_work.Decode($"film.{extension}"), _work.Decode($"out.{extension}"));
        Assert.InRange(before.Length, 1.4 * Workspace.SampleRate, 1.7 * Workspace.SampleRate);
        Assert.InRange(Media.Lag(before, after), -16, 16);
    }

    [Theory]
    [InlineData("mkv", "srt")]
    [InlineData("mp4", "mov_text")]
    public void TheChosenTrackChangesAndAllElseIsCopied(string extension, string subtitles)
    {
        (string film, string output) = ($"film.{extension}", $"out.{extension}");
        File.WriteAllText(_work["words.srt"], "1\n00:00:00,100 --> 00:00:00,900\nHello\n");
        File.WriteAllText(
            _work["parts.txt"], ";FFMETADATA1\n[CHAPTER]\nTIMEBASE=1/1000\nSTART=0\nEND=900\ntitle=One\n");
        _work.Ffmpeg($"{Picture} -i in.wav -i words.srt -i parts.txt -map 0 -map 1 -map 1 -map 2 -map_chapters 3 "
            + $"-c:s {subtitles} -metadata:s:a:1 language=deu {film}");

        Assert.Contains("--audio-track", _work.Run($"denoise {film} -o first.wav").Succeeded().Error);
        _work.Run($"denoise {film} -o {output} --audio-track 2").Succeeded();

        Assert.Equal(_work.Packets(film, "a:0"), _work.Packets(output, "a:0"));
        Assert.NotEqual(_work.Packets(film, "a:1"), _work.Packets(output, "a:1"));
        Assert.Equal(_work.Packets(film, "s"), _work.Packets(output, "s"));
        Assert.Contains("One", _work.Probe(output, "chapter_tags=title"));
        const string Streams = "stream=codec_type:stream_tags=language";
        Assert.Equal(_work.Probe(film, Streams), _work.Probe(output, Streams));
        _work.AssertRefused($"denoise {film} -o x.wav --audio-track 3", 1, "2");
    }

    [Fact]
    public void ItIsNotReplacedBySoundAlone()
    {
        _work.Ffmpeg($"{Picture} -i in.wav film.mp4");

        _work.AssertRefused("denoise in.wav -o film.mp4", 1, "would replace a video");
        _work.AssertRefused("stretch film.mp4 --factor 2 -o film.mp4", 1, "the picture");
    }

    /// <summary>Matroska makes room for an encoder's delay by moving the picture too.</summary>
    private double PictureStart(string name)
    {
        double[] starts = Array.ConvertAll(
            _work.Probe(name, "stream=start_time:format=start_time").Split('\n'),
            line => double.Parse(line.TrimEnd(','), CultureInfo.InvariantCulture));
        return starts[0] - starts[^1];
    }
}

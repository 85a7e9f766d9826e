using System.Text;

namespace PadRealtime.Host.Tests;

/// <summary>An output is the kind of file that its name says, and holds what its input held.</summary>
public sealed class OutputKindTests : IDisposable
{
    private const string Title = "Café; a=b #1";

    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Theory]
    [InlineData("flac", "flac")]
    [InlineData("aiff", "pcm_s16be")]
    [InlineData("wav", "pcm_s16le")]
    [InlineData("mp3", "mp3")]
    [InlineData("ogg", "vorbis")]
    [InlineData("opus", "opus")]
    [InlineData("m4a", "aac")]
    public void ItIsAlignedAndKeepsTagsAndCoverThereAndBack(string extension, string codec)
    {
        _work.Ffmpeg("-f lavfi -i testsrc=s=32x32 -frames:v 1 cover.png");
        _work.Ffmpeg("-i in.wav -i cover.png -map 0 -map 1 -c:v copy -disposition:v attached_pic -sample_fmt s16 "
            + $"-metadata \"title={Title}\" -metadata artist=Me song.flac");
        string name = $"out.{extension}";

        Assert.Equal("", Warnings(_work.Run($"denoise song.flac -o {name} --bypass")));
        Assert.Equal("", Warnings(_work.Run($"denoise {name} -o {name} --bypass")));
        Assert.Equal("", Warnings(_work.Run($"denoise {name} -o back.flac --bypass")));

        Assert.Contains(codec, _work.Probe(name, "stream=codec_name"));
        foreach (string made in new[] { name, "back.flac" })
        {
            Assert.Equal(0, Media.Lag(_work.Decode("in.wav"), _work.Decode(made)));
            Assert.Contains(Title, _work.Probe(made, "format_tags=title:stream_tags=title"));
            Assert.Equal(File.ReadAllBytes(_work["cover.png"]), _work.Packets(made, "v"));
        }
    }

    [Theory]
    [InlineData("caf", "caf")]
    [InlineData("wma", "asf")]
    public void OtherNamesGetTheirOwnFormat(string extension, string format)
    {
        _work.Run($"repair in.wav -o out.{extension}").Succeeded();

        Assert.Equal(format, _work.Probe($"out.{extension}", "format=format_name"));
    }

    [Theory]
    [InlineData("flac", 0)]
    [InlineData("aiff", 0)]
    [InlineData("mp3", 2)]
    public void OnlyLossyFormatsNeedFfmpeg(string extension, int exitCode)
    {
        Outcome outcome = _work.Run($"denoise in.wav -o out.{extension}", environment: new() { ["PATH"] = _work["."] });

        Assert.Equal(exitCode, outcome.ExitCode);
        Assert.Equal(exitCode != 0, outcome.Error.Contains("needs ffmpeg"));
    }

    [Fact]
    public void ARecordersChunksSurviveAndCuesMoveWithTime()
    {
        byte[][] chunks =
        [
            Chunk("bext", [.. new byte[338], .. BitConverter.GetBytes(123_456_789L), .. new byte[256]]),
            Chunk("iXML", "<BWFXML><SCENE>4</SCENE></BWFXML>"u8.ToArray()),
            Chunk("guan", "GUANO|Version: 1.0\nSpecies Auto ID: PIPI"u8.ToArray()),
            Cue(4000),
        ];
        _work.Ffmpeg("-i in.wav -bitexact plain.wav");
        byte[] body = [.. File.ReadAllBytes(_work["plain.wav"])[8..], .. chunks.SelectMany(chunk => chunk)];
        File.WriteAllBytes(_work["take.wav"], Chunk("RIFF", body));

        _work.Run("denoise take.wav -o take.flac").Succeeded();
        _work.Run("repair take.flac -o back.wav").Succeeded();
        Outcome stretched = _work.Run("stretch take.wav --factor 2 -o long.wav").Succeeded();

        Assert.All(chunks, chunk => Assert.True(Holds("back.wav", chunk)));
        Assert.Equal("123456789", _work.Probe("back.wav", "format_tags=time_reference"));
        Assert.True(Holds("long.wav", Cue(8000)));
        Assert.Contains("move with the sound", stretched.Error);
        Assert.Contains("left out", _work.Run("denoise take.wav -o take.mp3").Succeeded().Error);
    }

    [Theory]
    [InlineData("5.1(side)", "wav")]
    [InlineData("3.1", "wav")]
    [InlineData("3.1", "flac")]
    public void TheChannelLayoutSurvives(string layout, string extension)
    {
        _work.Ffmpeg($"-i in.wav -af aformat=channel_layouts={layout} wide.wav");

        _work.Run($"denoise wide.wav -o out.{extension}").Succeeded();

        Assert.Equal(layout, _work.Probe($"out.{extension}", "stream=channel_layout"));
    }

    [Theory]
    [InlineData("denoise", 384_000, 2)]
    [InlineData("denoise --keep speech", 384_000, 1)]
    [InlineData("denoise --unlinked", 8000, 32)]
    [InlineData("repair", 384_000, 32)]
    [InlineData("resynth", 384_000, 1)]
    [InlineData("resynth", 8000, 32)]
    public void TheHighestRateAndTheMostChannelsWork(string command, int rate, int channels)
    {
        float[] sound = Workspace.Steps(rate / 4 * channels, rate / 16 * channels);
        using (var wav = IO.Files.WavWriter.Create(_work["big.wav"], new(rate, channels), IO.SampleEncoding.Float32))
        {
            wav.Write(sound);
            wav.Complete();
        }

        float[] output = _work.Play($"{command} big.wav");

        Assert.Equal(sound.Length, output.Length);
        Assert.InRange(output.Max(), 1e-4, 1);
    }

    private static string Warnings(Outcome outcome) =>
        string.Concat(outcome.Succeeded().Error.Split('\n').Where(line => line.Contains("left out")));

    private static byte[] Chunk(string id, byte[] body) =>
        [.. Encoding.ASCII.GetBytes(id), .. BitConverter.GetBytes(body.Length), .. body, .. new byte[body.Length % 2]];

    private static byte[] Cue(int frame) =>
        Chunk("cue ", [.. new[] { 1, 1, frame, 0x61746164, 0, 0, frame }.SelectMany(BitConverter.GetBytes)]);

    private bool Holds(string name, byte[] bytes) => File.ReadAllBytes(_work[name]).AsSpan().IndexOf(bytes) >= 0;
}

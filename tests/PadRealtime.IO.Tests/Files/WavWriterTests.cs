using System.Text;
using PadRealtime.Engine;
using PadRealtime.IO.Files;

namespace PadRealtime.IO.Tests.Files;

public sealed class WavWriterTests : FileTest
{
    private static readonly StreamFormat Mono = new(48_000, 1);

    private string Output => PathOf("out.wav");

    [Theory]
    [InlineData("Pcm8", 1, 0.5 / 128)]
    [InlineData("Pcm16", 2, 0.5 / 32_768)]
    [InlineData("Pcm24", 1, 0.5 / 8_388_608)]
    [InlineData("Pcm32", 3, 1e-9)]
    [InlineData("Float32", 8, 0)]
    [InlineData("Float64", 2, 0)]
    [InlineData("MuLaw", 1, 0.016)]
    [InlineData("ALaw", 2, 0.016)]
    public void FfmpegReadsEveryEncodingAndACopyIsExact(string name, int channels, double tolerance)
    {
        var encoding = Enum.Parse<SampleEncoding>(name);
        var format = new StreamFormat(44_100, channels);
        float[] samples = Noise(20_001 * channels);
        Write(samples, format, encoding);
        byte[] written = File.ReadAllBytes(Output);

        AssertClose(samples, DecodeWithFfmpeg(Output), tolerance);
        Assert.Equal(written.Length - 8, BitConverter.ToInt32(written, 4));
        Assert.Equal(0, written.Length % 2);

        float[] once = Read(Output);
        Assert.Equal(0, Write(once, format, encoding));
        AssertClose(once, Read(Output), tolerance: 0);
        Assert.Empty(Warnings);
    }

    [Theory]
    [InlineData("Pcm8", 127f / 128, -1, 4)]
    [InlineData("Pcm16", 32_767f / 32_768, -1, 4)]
    [InlineData("Pcm32", 1, -1, 4)]
    [InlineData("MuLaw", 32_124f / 32_768, -32_124f / 32_768, 4)]
    public void OverloadsAreClampedAndCounted(string encoding, float top, float bottom, int clipped)
    {
        // Each value meets every lane of the widest vectors, and the remainder after them.
        const int Repeats = 33;
        static float[] Repeated(float[] values) => [.. Enumerable.Repeat(values, Repeats).SelectMany(each => each)];
        float[] samples = Repeated([1.2f, -1.2f, float.NaN, 1, -1, float.PositiveInfinity, float.NegativeInfinity]);

        Assert.Equal(clipped * Repeats, Write(samples, Mono, Enum.Parse<SampleEncoding>(encoding)));
        Assert.Equal(Repeated([top, bottom, 0, top, bottom, top, bottom]), Read(Output));
    }

    [Fact]
    public void FloatsKeepTheirHeadroomButAreAlwaysFinite()
    {
        Assert.Equal(1, Write([3, float.NaN, float.NegativeInfinity], Mono, SampleEncoding.Float32));
        Assert.Equal([3, 0, -1], Read(Output));
    }

    [Fact]
    public void UpTo512ChannelsGetAnExtensibleHeader()
    {
        Write(Noise(512 * 10), new StreamFormat(48_000, 512), SampleEncoding.Float32);
        byte[] file = File.ReadAllBytes(Output);
        byte[] described = Run(
            "ffprobe", "-v", "error", "-show_entries", "stream=codec_name,channels,duration_ts", "-of", "csv", Output);

        Assert.Equal("stream,pcm_f32le,512,10", Encoding.ASCII.GetString(described).Trim());
        Assert.Equal(0xFFFE, BitConverter.ToUInt16(file, file.AsSpan().IndexOf("fmt "u8) + 8));
        AssertRefused(Output, "513 channels", () => Write([], new StreamFormat(48_000, 513), SampleEncoding.Float32));
        Assert.Equal([Output], Directory.GetFiles(Folder));
    }

    [Fact]
    public void AFilePastFourGigabytesBecomesRf64()
    {
        using (var output = OutputFile.Create(Output))
        using (var writer = WavWriter.Create(output, Mono, SampleEncoding.Pcm16))
        {
            output.Stream.SetLength(output.Stream.Length + 5_000_000_000); // A hole, which takes no room.
            writer.Complete();
        }

        byte[] described = Run("ffprobe", "-v", "error", "-show_entries", "stream=duration_ts", "-of", "csv", Output);
        using IAudioSource source = AudioFile.Open(Output, Warnings.Add);
        using FileStream file = File.OpenRead(Output);
        Assert.Equal("RF64"u8, new ByteReader(file).Peek(4));
        Assert.Equal("stream,2500000000", Encoding.ASCII.GetString(described).Trim());
        Assert.Equal(2_500_000_000, source.Frames);
    }

    [Theory]
    [InlineData(1001)]
    [InlineData(1003)]
    [InlineData(1004)]
    public void AFullDiskLeavesEveryWholeFrame(int capacity)
    {
        int headerBytes = WavHeader.Build(Mono, SampleEncoding.Pcm24, 0).Length;
        float[] samples = Noise(1000);
        using (var writer = WavWriter.Create(SmallDisk.Output(Output, capacity), Mono, SampleEncoding.Pcm24))
        {
            writer.Write(samples.AsSpan(0, 100));
            AssertRefused(Output, "the disk is full", () => writer.Write(samples.AsSpan(100)));
            AssertRefused(Output, "the disk is full", () => writer.Write([0]));
            writer.Complete();
        }

        AssertClose(samples.AsSpan(0, (capacity - headerBytes) / 3), Read(Output), 1e-7);
        Assert.Equal(DecodeWithFfmpeg(Output), Read(Output));
        Assert.Empty(Warnings);
    }

    [Fact]
    public void AFileInProgressIsPlayable()
    {
        float[] samples = Noise(100);
        using var writer = WavWriter.Create(Output, Mono, SampleEncoding.Float32);
        writer.Write(samples);

        string temporary = Assert.Single(Directory.GetFiles(Folder));
        Assert.Equal(samples, Read(temporary));
        Assert.Equal(samples, DecodeWithFfmpeg(temporary));
        Assert.Empty(Warnings);
    }

    [Fact]
    public void AFileMayBeWrittenOntoItself()
    {
        float[] samples = Noise(100_000);
        Write(samples, Mono, SampleEncoding.Float32);

        IAudioSource source = AudioFile.Open(Output, Warnings.Add);
        using var writer = WavWriter.Create(Output, source.Format, source.Encoding);
        writer.Write(Drain(source));
        writer.Complete();

        AssertClose(samples, Read(Output), tolerance: 0);
    }

    private static float[] Noise(int count)
    {
        var random = new Random(1);
        return [.. Enumerable.Range(0, count).Select(_ => 0.98f * ((2 * random.NextSingle()) - 1))];
    }

    private long Write(float[] samples, StreamFormat format, SampleEncoding encoding)
    {
        using var writer = WavWriter.Create(Output, format, encoding);
        writer.Write(samples);
        writer.Complete();
        return writer.ClippedSamples;
    }
}

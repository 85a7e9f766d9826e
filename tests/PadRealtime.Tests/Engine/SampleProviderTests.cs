using NAudio.Wave;
using PadRealtime.Denoising;
using PadRealtime.Engine;
using PadRealtime.NAudio;
using PadRealtime.Textures;

namespace PadRealtime.Tests.Engine;

public class SampleProviderTests
{
    private const int Rate = 16_000;

    /// <summary>Neither side reads whole frames, and the shortest sources end inside the latency.</summary>
    [Theory]
    [InlineData(0, 100, 100)]
    [InlineData(10, 1, 1)]
    [InlineData(9000, 7, 1000)]
    [InlineData(9000, 100_000, 5)]
    [InlineData(9000, 100_000, 100_000)]
    public void AProviderKeepsTheLengthAndTheTimingWithoutAllocating(int frames, int given, int taken)
    {
        float[] input = White(3 * frames, 1, rms: 0.1), output = new float[input.Length + 1];
        ISampleProvider provider = new Source(input, given).Through(new Denoiser());
        int done = 0;

        Assert.Equal(0, Allocation.During(() =>
        {
            while (provider.Read(output.AsSpan(done, Math.Min(taken, output.Length - done))) is > 0 and int count)
            {
                done += count;
            }
        }));

        Assert.Equal(new Denoiser().Run(input, Rate, channels: 3), output[..done]);
    }

    [Fact]
    public void AGeneratorIsAProvider()
    {
        float[] sound = new float[2 * Rate];
        Assert.Equal(sound.Length, new TextureGenerator().ToSampleProvider(new StreamFormat(Rate, 2)).Read(sound));
        Assert.Equal(new TextureGenerator().Run(new float[sound.Length], Rate, channels: 2), sound);
    }

    private sealed class Source(float[] sound, int most) : ISampleProvider
    {
        private int _read;

        public WaveFormat WaveFormat { get; } = WaveFormat.CreateIeeeFloatWaveFormat(Rate, 3);

        public int Read(Span<float> buffer)
        {
            int count = Math.Min(Math.Min(buffer.Length, most), sound.Length - _read);
            sound.AsSpan(_read, count).CopyTo(buffer);
            _read += count;
            return count;
        }
    }
}

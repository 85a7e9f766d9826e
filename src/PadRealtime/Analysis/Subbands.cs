using PadRealtime.Engine;
using PadRealtime.Filterbanks;
using PadRealtime.Numerics;
using static PadRealtime.Engine.RecordingExtensions;

namespace PadRealtime.Analysis;

/// <summary>
/// Any stretch of any of a recording's bands, which are the tracker's, without the filter's delay or the recording's
/// offset. A single band is the whole spectrum. NaN marks a missing sample.
/// </summary>
public sealed class Subbands
{
    /// <summary>The limit on <see cref="Count"/>.</summary>
    public const int MostBands = 64;

    /// <summary>A filter has forgotten its start after this many of its delays.</summary>
    private const int RunIn = 8;

    /// <summary>What a filter gives for digital silence is less than this.</summary>
    private const float Faintest = 1e-10f;

    private readonly IRecording _sound;
    private readonly GammatoneBand[] _filters;
    private float[] _offsets = [];
    private long _presentSamples;

    /// <summary>Reads the sound once through, and divides it into 1 to <see cref="MostBands"/> bands.</summary>
    public Subbands(IRecording sound, int count)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(count, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(count, MostBands);
        (_sound, Count) = (sound, count);
        _filters = count == 1 ? [] : GammatoneBand.Spread(count, Format.SampleRate);
        Centres = [.. _filters.Select(filter => filter.Centre)];
        Survey();
    }

    /// <summary>The recording's.</summary>
    public StreamFormat Format => _sound.Format;

    internal long Frames => _sound.Frames;

    /// <summary>How many bands there are.</summary>
    public int Count { get; }

    /// <summary>In Hz; none for the whole spectrum.</summary>
    public IReadOnlyList<double> Centres { get; }

    /// <summary>Where the recording is at its loudest.</summary>
    internal long LoudestFrame { get; private set; }

    /// <summary>False for silence and for a constant.</summary>
    public bool Varies { get; private set; }

    /// <summary>The frames that are not missing.</summary>
    public long PresentFrames => _presentSamples / Format.Channels;

    /// <summary>The RMS in a band of white noise that has unit RMS over the whole spectrum.</summary>
    internal double NoiseGain(int band) => Count == 1 ? 1 : Math.Sqrt(_filters[band].NoiseGain);

    /// <summary>Interleaved frames.</summary>
    internal float[] Read(int band, long firstFrame, int frames)
    {
        if (Count == 1)
        {
            return Centred(firstFrame, frames);
        }

        int channels = Format.Channels, delay = (int)Math.Round(_filters[band].Delay), early = RunIn * (delay + 2);
        float[] input = Centred(firstFrame + delay - early, early + frames), output = new float[frames * channels];
        float scale = Scale(band, early);
        for (int channel = 0; channel < channels; channel++)
        {
            // Most of a filter's response lies within twice its delay, so that much is missing with each sample.
            var filter = new GammatoneLanes([_filters[band]], 0);
            for (int i = channel, spoilt = 0; i < input.Length; i += channels, spoilt--)
            {
                bool isMissing = float.IsNaN(input[i]);
                float value = scale * filter.Next(Lanes.All(isMissing ? 0 : input[i]))[0];
                spoilt = isMissing ? (2 * delay) + 1 : spoilt;
                if (i >= early * channels)
                {
                    output[i - (early * channels)] = spoilt > 0 ? float.NaN : MathF.Abs(value) < Faintest ? 0 : value;
                }
            }
        }

        return output;
    }

    /// <summary>
    /// A tracker measures its filter's complex output. In a band wide enough to reach zero or half the rate, the real
    /// part has a different power, so it is scaled to agree on white noise.
    /// </summary>
    private float Scale(int band, int responseFrames)
    {
        var filter = new GammatoneLanes([_filters[band]], 0);
        double energy = 0;
        for (int i = 0; i < responseFrames; i++)
        {
            energy += Math.Pow(filter.Next(Lanes.All(i == 0 ? 1 : 0))[0], 2);
        }

        return (float)(NoiseGain(band) / Math.Sqrt(energy));
    }

    /// <summary>There is silence before and after the recording, and digital silence within it stays so.</summary>
    private float[] Centred(long firstFrame, int frames)
    {
        int channels = Format.Channels;
        float[] samples = new float[frames * channels];
        long from = Math.Max(0, firstFrame), to = Math.Min(Frames, firstFrame + frames);
        _sound.Read(from, samples.AsSpan((int)(from - firstFrame) * channels, (int)(to - from) * channels));
        for (int channel = 0; channel < channels; channel++)
        {
            for (int i = channel; i < samples.Length; i += channels)
            {
                float sample = samples[i];
                samples[i] = !Processor.IsSound(sample) ? float.NaN : sample == 0 ? 0 : sample - _offsets[channel];
            }
        }

        return samples;
    }

    /// <summary>
    /// An offset is a mean in which quiet pieces count most, since an error would swamp them. Digital silence does not
    /// count, as it does in a <see cref="Sound"/>, because no offset is taken from it here.
    /// </summary>
    private void Survey()
    {
        int channels = Format.Channels;
        double[] totals = new double[channels], weights = new double[channels];
        double loudest = 0;
        long first = 0;
        _sound.CopyTo(piece =>
        {
            for (int channel = 0; channel < channels; channel++)
            {
                (int count, double sum, double energy, float lowest, float highest) =
                    ChannelSums.Of(piece, channel, channels);
                LoudestFrame = energy > loudest ? first + (PieceFrames / 2) : LoudestFrame;
                loudest = Math.Max(loudest, energy);
                (_presentSamples, Varies) = (_presentSamples + count, Varies || highest > lowest);

                // A scrap may be quiet by chance.
                double weight = energy > 0 ? count * Math.Pow((double)count / PieceFrames, 4) / energy : 0;
                totals[channel] += weight * sum;
                weights[channel] += weight * count;
            }

            first += PieceFrames;
        });
        _offsets = [.. totals.Zip(weights, (total, weight) => weight > 0 ? (float)(total / weight) : 0)];
    }
}

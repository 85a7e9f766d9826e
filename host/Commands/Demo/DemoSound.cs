using PadRealtime.Engine;
using PadRealtime.IO;
using PadRealtime.Numerics;
using PadRealtime.Textures;

namespace PadRealtime.Host.Commands.Demo;

/// <summary>A few seconds of plucks, swells and bursts in the rain, whose true envelope is known.</summary>
internal sealed class DemoSound : IAudioSource
{
    private const double Seconds = 8;
    private const double RainRms = 0.016;
    private const double Root = 220;
    private static readonly int[] PentatonicSemitones = [0, 3, 5, 7, 10, 12, 15, 17];

    private readonly Random _random;
    private readonly List<Note> _notes = [];
    private int _position;

    public DemoSound(StreamFormat format, int seed)
    {
        (Format, _random) = (format, new Random(seed));
        AddPlucks(start: 0.2, count: 5, interval: 0.36);
        _notes.Add(Note.Swell(2.0, seconds: 2.2, level: 0.08, Noise(cutoffHertz: 900)));
        for (int beat = 0; beat < 6; beat++)
        {
            _notes.Add(Note.Burst(4.2 + (0.24 * beat), level: beat % 3 == 0 ? 0.16 : 0.06, Noise(cutoffHertz: 7000)));
        }

        AddPlucks(start: 5.7, count: 3, interval: 0.24);
        _notes.Add(Note.Swell(6.2, seconds: 1.8, level: 0.04, Noise(cutoffHertz: 2000)));

        Notes = new float[(int)(Seconds * format.SampleRate)];
        for (int frame = 0; frame < Notes.Length; frame++)
        {
            foreach (Note note in _notes)
            {
                Notes[frame] += (float)note.NextSample((double)frame / format.SampleRate);
            }
        }

        var rain = new TextureGenerator { Seed = { Value = seed } };
        rain.Prepare(format with { Channels = 1 });
        rain.Process(Rain = new float[Notes.Length]);
        float scale = (float)(RainRms / Math.Sqrt(Rain.Average(sample => sample * sample)));
        Rain = [.. Rain.Select(sample => sample * scale)];
    }

    public string Name => "notes in the rain";

    public StreamFormat Format { get; }

    public SampleEncoding Encoding => SampleEncoding.Float32;

    public long? Frames => Notes.Length;

    public float[] Notes { get; }

    public float[] Rain { get; }

    /// <summary>The envelope, where the notes are loud enough that the rain's own does not matter.</summary>
    public double? EnvelopeAt(double time) =>
        _notes.Sum(note => Math.Pow(note.EnvelopeAt(time), 2)) is > 4 * RainRms * RainRms and double power
            ? Math.Sqrt(power + (RainRms * RainRms))
            : null;

    public int Read(Span<float> samples)
    {
        int frames = Math.Min(samples.Length / Format.Channels, Notes.Length - _position);
        for (int frame = 0; frame < frames; frame++, _position++)
        {
            samples.Slice(frame * Format.Channels, Format.Channels).Fill(Notes[_position] + Rain[_position]);
        }

        return frames;
    }

    public void Dispose()
    {
        // Nothing is open.
    }

    /// <summary>No pitch comes twice in a phrase, since two notes at one pitch would interfere and not add.</summary>
    private void AddPlucks(double start, int count, double interval)
    {
        int[] melody = [.. PentatonicSemitones];
        _random.Shuffle(melody);
        for (int i = 0; i < count; i++)
        {
            double hertz = Root * Math.Pow(2, melody[i] / 12.0);
            _notes.Add(Note.Pluck(start + (i * interval), hertz, level: 0.1 + (0.1 * _random.NextDouble())));
        }
    }

    /// <summary>Low-passed noise of unit RMS.</summary>
    private Func<double> Noise(double cutoffHertz)
    {
        double pole = Math.Exp(-Math.Tau * cutoffHertz / Format.SampleRate), state = 0;
        return () => state = (pole * state) + (Math.Sqrt(1 - (pole * pole)) * _random.NextGaussian());
    }
}

using PadRealtime.Engine;
using PadRealtime.IO.Running;
using PadRealtime.Threading;

namespace PadRealtime.IO.Tests.Running;

/// <summary>Delays its input, notes each block's size, and writes a row a frame, as a tracker might.</summary>
internal sealed class Probe(int frames) : Processor("probe", "Delays.")
{
    private float[] _line = [];

    public List<int> Blocks { get; } = new(1 << 17);

    public SpscRing<long> Rows { get; private set; } = new(1);

    public Action? OnBlock { get; init; }

    public Probe For(StreamFormat format)
    {
        Prepare(format);
        return this;
    }

    protected override int OnPrepare()
    {
        (_line, Rows) = (new float[frames * Format.Channels], new(16_384));
        Blocks.Clear();
        return frames;
    }

    protected override void OnProcess(Span<float> samples)
    {
        OnBlock?.Invoke();
        Blocks.Add(samples.Length / Format.Channels);
        for (int i = 0; i < samples.Length && frames > 0; i++)
        {
            ref float held = ref _line[((Position * Format.Channels) + i) % _line.Length];
            (held, samples[i]) = (samples[i], held);
        }

        for (long row = Position - frames; row < Position - frames + Blocks[^1]; row++)
        {
            _ = row >= 0 && Rows.TryWrite(new ReadOnlySpan<long>(in row));
        }
    }
}

internal sealed class MemorySource(float[] sound, StreamFormat format) : IAudioSource
{
    private int _position;

    public string Name => "memory";

    public StreamFormat Format => format;

    public SampleEncoding Encoding => SampleEncoding.Float32;

    public bool IsPipe { get; init; }

    public int MostFramesARead { get; init; } = 1 << 20;

    public Action? AtEnd { get; init; }

    public long? Frames => null;

    public int Read(Span<float> samples)
    {
        int count = Math.Min(Math.Min(samples.Length, MostFramesARead * format.Channels), sound.Length - _position);
        if (count == 0)
        {
            AtEnd?.Invoke();
        }

        sound.AsSpan(_position, count).CopyTo(samples);
        _position += count;
        return count / format.Channels;
    }

    public void Dispose()
    {
    }
}

internal sealed class MemorySink : IAudioSink
{
    public List<float> Samples { get; } = [];

    public Action<MemorySink>? BeforeWrite { get; init; }

    public bool IsComplete { get; private set; }

    public bool IsDisposed { get; private set; }

    public void Write(ReadOnlySpan<float> samples)
    {
        BeforeWrite?.Invoke(this);
        Samples.AddRange(samples);
    }

    public void Complete() => IsComplete = true;

    public void Dispose() => IsDisposed = true;
}

internal sealed class RowTap(Probe probe) : ITap
{
    private readonly long[] _rows = new long[16_384];

    public long Count { get; private set; }

    public bool IsComplete { get; private set; }

    public void Drain() => Count += probe.Rows.Read(_rows);

    public void Complete() => IsComplete = true;

    public void Dispose()
    {
    }
}

internal static class TestSound
{
    /// <summary>Samples that all differ, none of them zero.</summary>
    public static float[] Ramp(int samples) => [.. Enumerable.Range(1, samples).Select(n => n / (float)(1 << 20))];

    public static float[] Tone(double hertz, int rate, int frames, int channels = 1) =>
        [.. Enumerable.Range(0, frames * channels).Select(n => ToneAt(hertz, rate, n / channels))];

    public static float ToneAt(double hertz, int rate, long frame) => (float)double.SinPi(2 * hertz * frame / rate) / 2;

    /// <summary>The amplitude of the best-fitting tone at that frequency, and all else in dB relative to it.</summary>
    public static (double Amplitude, double ResidualDecibels) Fit(ReadOnlySpan<float> sound, double hertz, int rate)
    {
        double ss = 0, cc = 0, sc = 0, xs = 0, xc = 0, xx = 0;
        for (int n = 0; n < sound.Length; n++)
        {
            (double s, double c) = double.SinCosPi(2 * hertz * n / rate);
            double x = sound[n];
            (ss, cc, sc) = (ss + (s * s), cc + (c * c), sc + (s * c));
            (xs, xc, xx) = (xs + (x * s), xc + (x * c), xx + (x * x));
        }

        double determinant = (ss * cc) - (sc * sc);
        (double a, double b) = (((xs * cc) - (xc * sc)) / determinant, ((xc * ss) - (xs * sc)) / determinant);
        double fitted = (a * xs) + (b * xc);
        return (double.Hypot(a, b), 10 * Math.Log10(Math.Abs(xx - fitted) / fitted));
    }
}

internal static class Wait
{
    public static readonly TimeSpan Limit = TimeSpan.FromSeconds(30);

    public static void Until(Func<bool> condition) => Assert.True(SpinWait.SpinUntil(condition, Limit), "Timed out.");

    public static void For(Task task)
    {
        Assert.True(task.EndsWithin(Limit), "Timed out.");
        task.GetAwaiter().GetResult();
    }

    /// <summary>Blocks as a stalled pipe or a hung driver does.</summary>
    public static void ForEver() => Thread.Sleep(Timeout.Infinite);
}

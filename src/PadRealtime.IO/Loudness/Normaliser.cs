using PadRealtime.Engine;
using PadRealtime.IO.Files;
using PadRealtime.IO.Files.Tags;
using PadRealtime.Numerics;

namespace PadRealtime.IO.Loudness;

/// <summary>
/// Holds sound back until its loudness is known, and then brings it to a target under a true-peak ceiling.
/// </summary>
internal sealed class Normaliser : IDisposable
{
    /// <summary>Past this, in dB, a limiter does more harm than a quiet file would.</summary>
    private const double MostMakeUp = 12;

    private const double Tolerance = 0.05;
    private const int MostPasses = 6;

    private readonly Recording _held;
    private readonly LoudnessMeter _meter;
    private readonly double[] _weights;
    private readonly double _target, _ceiling;

    public Normaliser(string name, StreamFormat format, uint? channelMask, double target, OutputKind kind)
    {
        // Under −1 dB, with room for meters to differ. A lossy codec adds peaks of its own.
        bool isLossy = kind.Container is Container.Mp3 or Container.Other;
        (_held, _target, _ceiling) = (new(name, format), target, Gain.FromDecibels(isLossy ? -2 : -1.15));
        uint mask = channelMask ?? ChannelMasks.Usual(format.Channels);
        IEnumerable<double> placed = Enumerable.Range(0, 32).Where(bit => (mask >> bit & 1) != 0)
            .Select(bit => bit switch { 3 => 0, 4 or 5 or 8 or 9 or 10 => 1.41, _ => 1 });
        _weights = [.. placed.Concat(Enumerable.Repeat(1.0, format.Channels)).Take(format.Channels)];
        _meter = new LoudnessMeter(format.SampleRate, _weights);
    }

    public string Summary { get; private set; } =
        "too short or too quiet to have a loudness, so its level is unchanged";

    /// <summary>Whether a tag tells players of the old loudness.</summary>
    public static bool Outdates(Tag tag) =>
        tag.Name.StartsWith("REPLAYGAIN_", StringComparison.Ordinal)
            || tag.Name.StartsWith("R128_", StringComparison.Ordinal);

    public void Add(ReadOnlySpan<float> samples)
    {
        float[] sound = [.. samples];
        Sanitiser.Silence(sound);
        _meter.Add(sound);
        _held.Append(sound);
    }

    public void WriteTo(IAudioSink output, CancellationToken cancellation)
    {
        if (_meter.Integrated(gain: 40) - 40 is not { } rough)
        {
            _held.CopyTo(output.Write);
            return;
        }

        // Limiting takes away some loudness, which more gain gives back.
        double plain = _target - (_meter.Integrated(_target - rough) ?? _target) + (_target - rough);
        (double gain, double reached, double slope) = (plain, Measure(plain, cancellation), 1);
        for (int pass = 1;
            pass < MostPasses && Math.Abs(_target - reached) > Tolerance && gain < plain + MostMakeUp;
            pass++)
        {
            double next = Math.Min(gain + ((_target - reached) / slope), plain + MostMakeUp);
            double then = Measure(next, cancellation);
            (slope, gain, reached) = (Math.Clamp((then - reached) / (next - gain), 0.1, 1), next, then);
        }

        Play(gain, output, cancellation);
        Summary = $"{_target - plain:0.0} LUFS became {reached:0.0}"
            + (_target - reached > 0.5 ? "; any louder would crush its peaks" : "");
    }

    public void Dispose() => _held.Dispose();

    private double Measure(double gain, CancellationToken cancellation)
    {
        var meter = new LoudnessMeter(_held.Format.SampleRate, _weights);
        Play(gain, new PassingSink(meter.Add), cancellation);
        return meter.Integrated() ?? _target;
    }

    private void Play(double gain, IAudioSink output, CancellationToken cancellation)
    {
        var limiter = new PeakLimiter(Gain.FromDecibels(gain), _ceiling);
        limiter.Prepare(_held.Format);
        var aligned = new AlignedSink(output, limiter.Latency * _held.Format.Channels);
        float[] piece = [];
        _held.CopyTo(samples =>
        {
            cancellation.ThrowIfCancellationRequested();
            piece = piece.Length == samples.Length ? piece : new float[samples.Length];
            samples.CopyTo(piece);
            limiter.Process(piece);
            aligned.Write(piece);
        });
        limiter.Drain(piece = new float[limiter.Latency * _held.Format.Channels]);
        aligned.Write(piece);
    }
}

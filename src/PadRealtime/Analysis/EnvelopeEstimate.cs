using PadRealtime.Envelopes;

namespace PadRealtime.Analysis;

/// <summary>The envelope of a whole recording, as local RMS amplitude with its 95% interval.</summary>
public sealed class EnvelopeEstimate
{
    private readonly int _hop;
    private readonly float[] _envelope, _lower, _upper;
    private readonly List<(int Start, int End)> _silences;

    /// <summary>
    /// Takes one value for each <paramref name="hop"/> frames, which belongs to their middle. A method without error
    /// bars gives its envelope three times. Models see digital silence as missing, since no smooth envelope reaches
    /// zero, so the estimate is zero in the <paramref name="silences"/>, whatever the values say.
    /// </summary>
    internal EnvelopeEstimate(
        int sampleRate,
        int frames,
        int hop,
        float[] envelope,
        float[] lower,
        float[] upper,
        List<(int Start, int End)>? silences = null)
    {
        (SampleRate, Frames, _hop) = (sampleRate, frames, hop);
        (_envelope, _lower, _upper, _silences) = (envelope, lower, upper, silences ?? []);
    }

    /// <summary>Frames a second.</summary>
    public int SampleRate { get; }

    /// <summary>The recording's length.</summary>
    public int Frames { get; }

    /// <summary>The envelope's standard deviation over its mean (Turner 2010, 3.5.5.1); 0 for silence.</summary>
    public double ModulationDepth { get => double.IsNaN(field) ? field = Depth() : field; } = double.NaN;

    /// <summary>The parameters that were learnt or given; null for a method that has none.</summary>
    public DemodulationParameters? Parameters { get; internal set; }

    /// <summary>The carrier's spectrum, from SP-PAD only.</summary>
    public PowerSpectrum? CarrierSpectrum { get; internal set; }

    /// <summary>The spectrum of the modulator before its softplus, from SP-PAD only.</summary>
    public PowerSpectrum? ModulatorSpectrum { get; internal set; }

    /// <summary>The frames at which the level steps, in order. Each divides the cells at the nearest edge.</summary>
    internal int[] Steps { get; init; } = [];

    /// <summary>The envelope at a time in seconds. Beyond either end it keeps its last value.</summary>
    public EnvelopePoint At(double seconds) => Interpolate(seconds * SampleRate, seconds);

    /// <summary>The envelope at a frame.</summary>
    public EnvelopePoint AtFrame(int frame) => Interpolate(frame, (double)frame / SampleRate);

    /// <summary>The envelope at every frame.</summary>
    public float[] ToArray()
    {
        float[] envelope = new float[Frames];
        for (int frame = 0; frame < Frames; frame++)
        {
            envelope[frame] = AtFrame(frame).Envelope;
        }

        return envelope;
    }

    internal static int EdgeAt(int frame, int hop) => (frame + (hop / 2)) / hop;

    private double Depth()
    {
        double[] heard = [.. _envelope.Select((_, cell) => (double)Math.Clamp(Frames - ((long)cell * _hop), 0, _hop))];
        foreach ((int start, int end) in _silences)
        {
            for (long cell = start / _hop; cell * _hop < end; cell++)
            {
                heard[cell] -= Math.Min(end, (cell + 1) * _hop) - Math.Max(start, cell * _hop);
            }
        }

        double mean = heard.Select((frames, cell) => frames * _envelope[cell]).Sum() / Frames;
        double spread = heard.Select((frames, cell) => frames * Math.Pow(_envelope[cell] - mean, 2)).Sum()
            + ((Frames - heard.Sum()) * mean * mean);
        return mean > 0 ? Math.Sqrt(spread / Frames) / mean : 0;
    }

    private EnvelopePoint Interpolate(double frame, double seconds)
    {
        int after = ~_silences.BinarySearch(((int)Math.Clamp(frame, 0, Frames - 1), int.MaxValue));
        if (after > 0 && Math.Min(frame, Frames - 1) < _silences[after - 1].End)
        {
            return new EnvelopePoint(seconds, 0, 0, 0);
        }

        int next = Steps.AsSpan().BinarySearch((int)Math.Clamp(frame + 0.5, 0, Frames));
        next = next < 0 ? ~next : next + 1;
        int first = next > 0 ? EdgeAt(Steps[next - 1], _hop) : 0;
        int end = next < Steps.Length ? EdgeAt(Steps[next], _hop) : _envelope.Length;
        double place = Math.Clamp(((frame + 0.5) / _hop) - 0.5, first, end - 1);
        int left = (int)place, right = Math.Min(left + 1, _envelope.Length - 1);
        float share = (float)(place - left);
        return new EnvelopePoint(seconds, Between(_envelope), Between(_lower), Between(_upper));

        float Between(float[] values) => (values[left] * (1 - share)) + (values[right] * share);
    }
}

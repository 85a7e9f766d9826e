using PadRealtime.Engine;
using PadRealtime.Spectral;
using PadRealtime.Threading;
using static PadRealtime.Design.Voices.VoiceModel;

namespace PadRealtime.Design.Voices;

/// <summary>Finds a recorded note's pitch and phase, and takes cycles from all through it.</summary>
internal static class NoteLearner
{
    public const double LeastSeconds = 0.1;

    /// <summary>More than the samples in the longest period at the highest rate.</summary>
    private const int FinePhases = 8192;

    /// <exception cref="InvalidDataException">The message says why the sound is not one pitched note.</exception>
    public static VoiceNote Learn(float[] samples, int rate, ProgressScope scope)
    {
        if (samples.Length < LeastSeconds * rate)
        {
            throw new InvalidDataException($"it is too short: a note needs {LeastSeconds} s");
        }

        double[] sound = [.. samples.Select(sample => Processor.IsSound(sample) ? sample : 0.0)];
        (double Time, double Hertz)[] frames = PitchFrames.Steady(sound, rate, scope);
        double hertz = frames.Average(frame => frame.Hertz);
        if (hertz is < LowestHertz or > HighestHertz)
        {
            throw new InvalidDataException($"its pitch, {hertz:0.#} Hz, is outside {LowestHertz} to {HighestHertz} Hz");
        }

        var fine = new RealFft(FinePhases);
        Complex[][] cycles = [.. Enumerable.Range(0, CyclesInNote)
            .Select(cycle => frames[((2 * cycle) + 1) * frames.Length / (2 * CyclesInNote)])
            .Select(frame => Harmonics(sound, frame.Time, rate / frame.Hertz, fine))];

        // A fundamental can be too weak to give one cycle's phase, so all are first lined up by their whole shape.
        Complex[] loudest = cycles.MaxBy(Rms)!;
        cycles = [.. cycles.Select(cycle => Advance(cycle, Delay(cycle, loudest, fine)))];
        double phase = (cycles.Aggregate(Complex.Zero, (sum, cycle) => sum + cycle[1]).Phase / Math.Tau) + 0.25;
        var coarse = new RealFft(Phases);
        return new(
            (float)hertz,
            (float)Math.Min(1, cycles.Average(Rms)),
            [.. cycles.Select(cycle => Wave(Advance(cycle, -phase), Phases / Math.Max(Rms(cycle), 1e-9), coarse))]);
    }

    /// <summary>The Fourier series of the period around a time, less its mean and the drift between its ends.</summary>
    private static Complex[] Harmonics(double[] sound, double time, double period, RealFft fft)
    {
        double At(int phase) => Sinc.At(sound, time + (period * (((double)phase / fft.Size) - 0.5)));
        (double first, double drift) = (At(0), (At(fft.Size) - At(0)) / fft.Size);
        (float[] re, float[] im) = (new float[fft.PaddedBins], new float[fft.PaddedBins]);
        fft.Forward([.. Enumerable.Range(0, fft.Size).Select(i => (float)(At(i) - first - (i * drift)))], re, im);
        return [.. Enumerable.Range(0, Phases / 2)
            .Select(k => k > 0 && k < period / 2 ? new Complex(re[k], im[k]) / fft.Size : 0)];
    }

    /// <summary>How far a cycle is behind another, in cycles: the peak of their circular correlation.</summary>
    private static double Delay(Complex[] cycle, Complex[] other, RealFft fft)
    {
        float[] correlation = Wave([.. cycle.Zip(other, (a, b) => a * Complex.Conjugate(b))], 1, fft);
        return (double)Array.IndexOf(correlation, correlation.Max()) / fft.Size;
    }

    private static Complex[] Advance(Complex[] cycle, double cycles) =>
        [.. cycle.Select((harmonic, k) => harmonic * Complex.FromPolarCoordinates(1, Math.Tau * k * cycles))];

    private static double Rms(Complex[] cycle) => Math.Sqrt(2 * cycle.Sum(harmonic => Math.Pow(harmonic.Magnitude, 2)));

    private static float[] Wave(Complex[] cycle, double gain, RealFft fft)
    {
        (float[] re, float[] im) = (new float[fft.PaddedBins], new float[fft.PaddedBins]);
        for (int k = 0; k < cycle.Length; k++)
        {
            (re[k], im[k]) = ((float)(gain * cycle[k].Real), (float)(gain * cycle[k].Imaginary));
        }

        float[] wave = new float[fft.Size];
        fft.Inverse(re, im, wave);
        return wave;
    }
}

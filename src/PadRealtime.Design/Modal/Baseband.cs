using PadRealtime.Numerics;

namespace PadRealtime.Design.Modal;

/// <summary>
/// The sound around one frequency, shifted to 0 Hz, through a Gaussian window. That window neither rings nor changes
/// the rate of an exponential decay.
/// </summary>
/// <param name="Hertz">The frequency that was shifted to 0.</param>
/// <param name="Window">The window's deviation, in seconds.</param>
/// <param name="Frames">Complex amplitudes, <see cref="FrameRate"/> to the second.</param>
internal sealed record Baseband(double Hertz, double Window, Complex[] Frames)
{
    public const int FrameRate = 1000;

    /// <summary>A shorter window would pass more than the frames can hold.</summary>
    public const double ShortestWindow = 0.001;

    /// <summary>How many deviations the window reaches each way.</summary>
    public const double Reach = 4;

    /// <summary>The deviation of the passband, in hertz.</summary>
    public double Width => 1 / (Math.Tau * Window);

    public static Baseband Of(float[] sound, int rate, double hertz, double window)
    {
        double deviation = window * rate, turn = Math.Tau * hertz / rate;
        int half = (int)(Reach * deviation), taps = Lanes.Groups((2 * half) + 1) * Floats.Count;
        (float[] cos, float[] sin, float[] padded) = (new float[taps], new float[taps], new float[sound.Length + taps]);
        sound.CopyTo(padded, half);
        for (int i = -half; i <= half; i++)
        {
            double weight = 2 * Math.Exp(-0.5 * i * i / (deviation * deviation)) / (deviation * Math.Sqrt(Math.Tau));
            cos[half + i] = (float)(weight * Math.Cos(turn * i));
            sin[half + i] = (float)(weight * Math.Sin(turn * i));
        }

        var frames = new Complex[(long)sound.Length * FrameRate / rate];
        for (int frame = 0; frame < frames.Length; frame++)
        {
            int centre = (int)((long)frame * rate / FrameRate);
            ReadOnlySpan<float> piece = padded.AsSpan(centre, taps);
            frames[frame] = new Complex(Lanes.Dot(cos, piece), -Lanes.Dot(sin, piece))
                * Complex.FromPolarCoordinates(1, -turn * centre);
        }

        return new(hertz, window, frames);
    }

    /// <summary>The amplitude, with what the passband takes from a wandering frequency put back.</summary>
    public double[] Amplitudes()
    {
        const double MostDeviations = 1.2;
        int reach = (int)Math.Max(8, 2 * Window * FrameRate);
        return [.. Frames.Select((value, frame) =>
        {
            double offset = Correlation(frame - reach, frame + reach, 1).Phase * FrameRate / Math.Tau;
            double off = Math.Min(Math.Abs(offset) / Width, MostDeviations);
            return value.Magnitude * Math.Exp(0.5 * off * off);
        })];
    }

    /// <summary>
    /// The frequency, from the turn of the phase over ever longer lags, for as long as the sound stays coherent. Noise
    /// adds nothing at a long lag, and vibrato as much one way as the other.
    /// </summary>
    public double Frequency()
    {
        const double LeastCoherence = 0.4;
        (double offset, double least) = (0, LeastCoherence * Correlation(0, Frames.Length, 0).Real);
        for (int lag = 1; Correlation(0, Frames.Length, lag) is var turn && turn.Magnitude > least; lag *= 2)
        {
            double perHertz = Math.Tau * lag / FrameRate;
            offset += Math.IEEERemainder(turn.Phase - (offset * perHertz), Math.Tau) / perHertz;
        }

        return Hertz + offset;
    }

    /// <summary>The power of the noise, from how far a frame usually is from what an earlier one foretells.</summary>
    public double UnpredictablePower()
    {
        int lag = (int)Math.Ceiling(Reach * Window * FrameRate);
        Complex carried = Correlation(0, Frames.Length, lag) / (Correlation(0, Frames.Length - lag, 0) + 1e-30);
        double[] misses = [.. Frames.Skip(lag).Zip(Frames, (now, then) => (now - (carried * then)).Magnitude).Order()];

        // The median power of noise is ln 2 of its mean.
        return Math.Pow(misses.ElementAtOrDefault(misses.Length / 2), 2) / Math.Log(2)
            / (1 + Math.Pow(carried.Magnitude, 2));
    }

    private Complex Correlation(int from, int to, int lag)
    {
        Complex sum = 0;
        for (int frame = Math.Max(lag, from); frame < Math.Min(to, Frames.Length); frame++)
        {
            sum += Frames[frame] * Complex.Conjugate(Frames[frame - lag]);
        }

        return sum;
    }
}

using PadRealtime.Analysis;
using PadRealtime.Design.Forces;
using PadRealtime.Engine;

namespace PadRealtime.Design.Modal;

/// <summary>Learns a <see cref="ModalModel"/> from one note or impact.</summary>
internal static class ModalLearner
{
    public const double MostSeconds = 10, LeastSeconds = 0.05;
    public const int UsualModes = 32;

    /// <summary>−90 dB, which is one step of 16-bit sound.</summary>
    private const float Silent = 3.2e-5f;

    /// <exception cref="InvalidDataException">The message says why this sound cannot be learnt.</exception>
    public static ModalModel Learn(float[] recording, int rate, int modes, float linearity, Work work)
    {
        float[] sound = FromOnset(recording, rate);
        Require(recording.Length <= Math.Round(MostSeconds * rate), $"it is over the limit of {MostSeconds} s");
        Require(sound.Length > 0, "it is silent: nothing in it reaches -90 dB");
        Require(sound.Length >= LeastSeconds * rate, $"it is too short: {1000 * LeastSeconds} ms of sound are needed");
        Require(sound.Max(Math.Abs) <= 100, "it is over the limit of 40 dB above full scale");

        ModeTrack[] tracks = ModeTracker.Track(sound, rate, modes, work.Part(0, 0.1));
        Require(tracks.Length > 0, "no mode stands out from the noise; `pad event learn` takes noisy sounds");

        const int FramesInStep = Baseband.FrameRate / ModalModel.StepRate;
        float[][] amplitudes =
            [.. tracks.Select(track => track.Amplitudes.Chunk(FramesInStep).Select(step => (float)step[^1]).ToArray())];
        ForceFit fit = LatentForces.Fit(
            amplitudes, ModalModel.StepRate, 1, new(linearity, Feedback: false, Lag: false), work.Part(0.1, 1));
        float peak = fit.Forces[0].Max();
        return new(
            [.. tracks.Zip(fit.Model.Bands, (track, band) => Mode.Of(track.Hertz, band, peak))],
            linearity,
            [.. fit.Forces[0].Select(force => force / peak)]);
    }

    /// <summary>
    /// The recording without its offset, its damaged samples or the quiet before it. So a trigger is answered at once,
    /// and two models that are morphed start together.
    /// </summary>
    public static float[] FromOnset(float[] recording, int rate)
    {
        const double Threshold = 0.02, LeadSeconds = 0.002;
        float offset = recording.Where(Processor.IsSound).DefaultIfEmpty().Average();
        float[] sound = [.. recording.Select(sample => Processor.IsSound(sample) ? sample - offset : 0)];
        float peak = sound.DefaultIfEmpty().Max(Math.Abs);
        int onset = Array.FindIndex(sound, sample => Math.Abs(sample) >= Threshold * peak);
        return peak < Silent ? [] : sound[Math.Max(0, onset - (int)(LeadSeconds * rate))..];
    }

    private static void Require(bool condition, string problem)
    {
        if (!condition)
        {
            throw new InvalidDataException(problem);
        }
    }
}

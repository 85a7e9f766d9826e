using PadRealtime.Design.Forces;
using PadRealtime.Engine;
using PadRealtime.Threading;

namespace PadRealtime.Design.Modal;

/// <summary>Learns a <see cref="ModalModel"/> from one note or impact.</summary>
internal static class ModalLearner
{
    public const double LeastSeconds = 0.05;

    /// <summary>−90 dB, which is one step of 16-bit sound.</summary>
    private const float Silent = 3.2e-5f;

    /// <exception cref="InvalidDataException">The message says why this sound cannot be learnt.</exception>
    public static ModalModel Learn(float[] recording, int rate, int modes, float linearity, ProgressScope scope)
    {
        float[] sound = FromOnset(recording, rate);
        Require(sound.Length > 0, "it is silent: nothing in it reaches -90 dB");
        Require(sound.Length >= LeastSeconds * rate, $"it is too short: {1000 * LeastSeconds} ms of sound are needed");
        Require(sound.Max(Math.Abs) <= 100, "it is over the limit of 40 dB above full scale");

        ModeTrack[] tracks = ModeTracker.Track(sound, rate, modes, scope.Part(0, 0.1));
        Require(tracks.Length > 0, "no mode stands out from the noise; `pad event learn` takes noisy sounds");

        const int FramesInStep = Baseband.FrameRate / ModalModel.StepRate;
        float[][] amplitudes =
            [.. tracks.Select(track => track.Amplitudes.Chunk(FramesInStep).Select(step => (float)step[^1]).ToArray())];
        (ForceModel model, float[] force) = Explain(amplitudes, linearity, scope.Part(0.1, 1));
        float peak = force.Max();
        return new(
            [.. tracks.Zip(model.Bands, (track, band) => Mode.Of(track.Hertz, band, peak))],
            linearity,
            [.. force[..(Array.FindLastIndex(force, value => value > 0) + 1)].Select(value => value / peak)]);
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

    /// <summary>The paper's fit, unless strikes alone, with far fewer numbers, come near it.</summary>
    private static (ForceModel Model, float[] Force) Explain(float[][] amplitudes, float linearity, ProgressScope scope)
    {
        const double Allowance = 2, Negligible = 0.01;
        var terms = new ForceTerms(linearity, Feedback: false, Lag: false);
        (ForceModel, float[])? struck = Strikes.Fit(amplitudes, terms, scope.Part(0, 0.2));
        double error = struck is { } strikes ? Error(strikes) : double.PositiveInfinity;
        if (error < Negligible)
        {
            return struck!.Value;
        }

        ForceFit fit = LatentForces.Fit(amplitudes, ModalModel.StepRate, 1, terms, scope.Part(0.2, 1));
        (ForceModel, float[]) driven = (fit.Model, fit.Forces[0]);
        return error < (Allowance * Error(driven)) + Negligible ? struck!.Value : driven;

        // The share of the amplitudes' energy that is missed.
        double Error((ForceModel Model, float[] Force) fit)
        {
            IEnumerable<float> heard = amplitudes.SelectMany(row => row);
            return fit.Model.Respond([fit.Force]).SelectMany(row => row).Zip(heard, (a, b) => Math.Pow(a - b, 2)).Sum()
                / heard.Sum(amplitude => Math.Pow(amplitude, 2));
        }
    }

    private static void Require(bool condition, string problem)
    {
        if (!condition)
        {
            throw new InvalidDataException(problem);
        }
    }
}

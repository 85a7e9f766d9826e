using PadRealtime.Design.Forces;
using PadRealtime.Engine;
using PadRealtime.Threading;
using static PadRealtime.Design.Events.BandEnvelopes;

namespace PadRealtime.Design.Events;

/// <summary>How envelopes are explained: by the latent force model, or by one of the paper's two baselines.</summary>
public enum EventMethod
{
    /// <summary>Forces that ring on in each band.</summary>
    Lfm,

    /// <summary>Non-negative matrix factorisation.</summary>
    Nmf,

    /// <summary>The same, with activations that are smooth in time.</summary>
    Tnmf,
}

/// <summary>Learns an <see cref="EventModel"/> from one recording (Wilkinson et al. 2018, section 3).</summary>
internal static class EventLearner
{
    /// <summary>The limits of a recording's peak, where 1 is full scale.</summary>
    private const float Faintest = 1e-4f, Loudest = 100;

    /// <summary>Against the peak, an event starts at −40 dB and ends at −70 dB.</summary>
    private const float Opening = 0.01f, Closing = 3e-4f;

    /// <summary>What is kept before the start, and the least length.</summary>
    private const int LeadSteps = 2, FewestSteps = 20;

    private const double MostLevelling = 2;

    /// <param name="recording">Mono, and no longer than <see cref="EventModel.MostSeconds"/>.</param>
    /// <param name="sampleRate">Its rate.</param>
    /// <param name="forces">How many to infer.</param>
    /// <param name="method">How to infer them.</param>
    /// <param name="scope">Progress and cancellation.</param>
    /// <exception cref="InvalidDataException">The recording is silent, or far past full scale.</exception>
    public static EventModel Learn(
        float[] recording, int sampleRate, int forces, EventMethod method, ProgressScope scope)
    {
        (int start, float[] sound) = Trim(recording, sampleRate);
        var bank = new ErbBank(sound, sampleRate);
        float[][] envelopes = Measure(bank, scope.Part(0, 0.2));
        Carrier[] carriers = CarrierAnalysis.Analyse(bank, envelopes, scope.Part(0.2, 0.3));
        ProgressScope fitting = scope.Part(0.3, 0.98);
        ForceFit fit = method switch
        {
            EventMethod.Nmf => Nmf.Fit(envelopes, Rate, forces, fitting),
            EventMethod.Tnmf => Nmf.FitTemporal(envelopes, Rate, forces, fitting),
            _ => LatentForces.Fit(envelopes, Rate, forces, new ForceTerms(), fitting),
        };
        Gesture[] gestures = [.. fit.Forces.Select(force => Gesture.Learn(force, scope.Part(0.98, 0.98)))];
        return new EventModel(start, Levelled(fit, bank), gestures, carriers);
    }

    /// <summary>Envelopes and fit both leave some of an attack out, so each band is given its energy back.</summary>
    private static ForceModel Levelled(ForceFit fit, ErbBank bank)
    {
        float[][] fitted = fit.Reconstruct();
        return fit.Model with { Bands = [.. fit.Model.Bands.Select(Level)] };

        ForceBand Level(ForceBand band, int m)
        {
            double shortfall = Energy(bank.Read(m), bank.SampleRate) / Energy(fitted[m], Rate);
            double gain = Math.Clamp(Math.Sqrt(shortfall), 1 / MostLevelling, MostLevelling);
            return band with { Level = (float)Math.Min(gain * band.Level, ForceJson.LargestLevel) };
        }

        static double Energy(float[] values, int rate) => (values.Sum(value => (double)value * value) / rate) + 1e-60;
    }

    /// <summary>The event's first step, and its samples without an offset. Damaged ones become zero.</summary>
    private static (int Start, float[] Sound) Trim(float[] recording, int sampleRate)
    {
        float[] sorted = [.. recording.Where(Processor.IsSound).DefaultIfEmpty().Order()];
        float offset = sorted[sorted.Length / 2], peak = Math.Max(sorted[^1] - offset, offset - sorted[0]);
        if (peak is < Faintest or > Loudest)
        {
            throw new InvalidDataException(peak < Faintest
                ? "it is silent: an event must peak above -80 dB"
                : "it is too loud: an event must peak no more than 40 dB over full scale");
        }

        float[] samples = [.. recording.Select(sample => Processor.IsSound(sample) ? sample - offset : 0)];
        long onset = Array.FindIndex(samples, sample => Math.Abs(sample) >= Opening * peak);
        int start = Math.Max(0, (int)(onset * Rate / sampleRate) - LeadSteps);
        int first = (int)((long)start * sampleRate / Rate);
        int end = 1 + Array.FindLastIndex(samples, sample => Math.Abs(sample) >= Closing * peak);
        float[] sound = samples[first..end];
        Array.Resize(ref sound, Math.Max(sound.Length, FewestSteps * sampleRate / Rate));
        return (start, sound);
    }
}

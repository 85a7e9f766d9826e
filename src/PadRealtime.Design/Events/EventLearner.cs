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
        (int start, float[] sound, int? attack) = Trim(recording, sampleRate);
        float[] glide = attack is null ? Glide.Of(sound, sampleRate, StepsIn(sound.Length, sampleRate)) : [];
        (float[] straight, double[] times) =
            glide.Length == 0 ? (sound, []) : Glide.Straighten(sound, sampleRate, glide);
        var bank = new ErbBank(straight, sampleRate);
        float[][] envelopes = Measure(bank, scope.Part(0, 0.2), attack ?? 0);
        Carrier[] carriers = CarrierAnalysis.Analyse(bank, envelopes, scope.Part(0.2, 0.3), attack is not null);
        envelopes = glide.Length == 0 ? envelopes : [.. envelopes.Select(
            band => Array.ConvertAll(times, time => band[Math.Min((int)Math.Round(time * Rate), band.Length - 1)]))];
        ProgressScope fitting = scope.Part(0.3, 0.98);
        ForceFit fit = method switch
        {
            EventMethod.Nmf => Nmf.Fit(envelopes, Rate, forces, fitting),
            EventMethod.Tnmf => Nmf.FitTemporal(envelopes, Rate, forces, fitting),
            _ => LatentForces.Fit(envelopes, Rate, forces, new ForceTerms(), fitting),
        };
        Gesture[] gestures = [.. fit.Forces.Select(force => Gesture.Learn(force, scope.Part(0.98, 0.98)))];
        ForceModel dynamics = Levelled(fit, bank, method == EventMethod.Lfm ? attack : null, out Attack? blow);
        return new EventModel(start, dynamics, gestures, carriers) { Attack = blow, Glide = glide };
    }

    /// <summary>Envelopes and fit both leave something out, so each band is given its energy back.</summary>
    private static ForceModel Levelled(ForceFit fit, ErbBank bank, int? onset, out Attack? attack)
    {
        float[][] fitted = fit.Reconstruct();
        attack = onset is { } step ? Attack.Learn(step, bank, fitted) : null;
        foreach ((int k, float[] amplitudes) in (attack?.Amplitudes ?? []).Index())
        {
            for (int m = 0; m < fitted.Length && onset + k < fitted[m].Length; m++)
            {
                fitted[m][onset!.Value + k] += amplitudes[m];
            }
        }

        return fit.Model with { Bands = [.. fit.Model.Bands.Select(Level)] };

        ForceBand Level(ForceBand band, int m)
        {
            double shortfall = Energy(bank.Read(m), bank.SampleRate) / Energy(fitted[m], Rate);
            double gain = Math.Clamp(Math.Sqrt(shortfall), 1 / MostLevelling, MostLevelling);
            return band with { Level = (float)Math.Min(gain * band.Level, ForceJson.LargestLevel) };
        }

        static double Energy(float[] values, int rate) => (values.Sum(value => (double)value * value) / rate) + 1e-60;
    }

    /// <summary>The event's first step, its samples without damage or an offset, and a sharp attack's step.</summary>
    private static (int Start, float[] Sound, int? Attack) Trim(float[] recording, int sampleRate)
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
        int? attack = null;
        if (Attack.Onset(samples[..end], sampleRate) is int blow && blow >= first)
        {
            // The blow falls on a step. A lead of a few steps is only the ringing of the recorder's filters.
            int lead = (int)((long)(blow - first) * Rate / sampleRate) is > 2 * LeadSteps and int steps ? steps : 0;
            (attack, first) = (lead, blow - (int)((long)lead * sampleRate / Rate));
            start = (int)((long)first * Rate / sampleRate);
        }

        float[] sound = samples[first..end];
        Array.Resize(ref sound, Math.Max(sound.Length, (FewestSteps + (attack ?? 0)) * sampleRate / Rate));
        return (start, sound, attack);
    }
}

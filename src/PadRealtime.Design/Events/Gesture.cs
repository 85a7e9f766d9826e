using PadRealtime.Analysis;
using PadRealtime.Engine;
using PadRealtime.Numerics;
using PadRealtime.Threading;

namespace PadRealtime.Design.Events;

/// <summary>
/// One force of an event, as a slow modulator times fast detail, and how to draw another like it (Wilkinson et al.
/// 2018, section 3.2).
/// </summary>
/// <param name="Force">The inferred force at each step, after its softplus.</param>
/// <param name="Modulator">Its slow GP-PAD envelope.</param>
/// <param name="Slow">The process fitted to the modulator.</param>
/// <param name="Detail">The process fitted to the force over the modulator, where the force is strong.</param>
internal sealed record Gesture(float[] Force, float[] Modulator, LogProcess Slow, LogProcess Detail)
{
    /// <summary>The least modulator, against its peak, and the least detail.</summary>
    private const float Floor = 1e-4f, DetailFloor = 0.2f;

    /// <summary>The modulator's time-scale is a share of the time that the force is strong, within limits.</summary>
    private const double TimescaleShare = 0.25, LeastTimescaleMs = 4, MostTimescaleMs = 25;

    /// <summary>The force is sampled this many times a step, on a carrier, to make a sound that GP-PAD takes.</summary>
    private const int Oversampling = 8;

    public static Gesture Learn(float[] force, ProgressScope scope)
    {
        float peak = force.Max();
        if (peak < 1e-20f)
        {
            return new Gesture(force, force, new LogProcess(0, 1), new LogProcess(0, 1));
        }

        float[] unit = [.. force.Select(value => Math.Max(Floor, value / peak))];
        float[] modulator = Demodulate(unit, scope);
        var slow = LogProcess.Fit([.. modulator.Select(level => MathF.Log(level))], [.. modulator.Select(_ => 1f)]);
        var detail = LogProcess.Fit(
            [.. unit.Zip(modulator, (value, level) => MathF.Log(Math.Max(DetailFloor, value / level)))],
            [.. modulator.Select(level => level * level)]);
        return new Gesture(force, [.. modulator.Select(level => level * peak)], slow, detail);
    }

    /// <summary>
    /// Draws a force of any strength, with a peak of 1. Its modulator turns from the inferred one, at a variation of 0,
    /// to a fresh draw at 1, and has the same distribution all the way. It does not allocate.
    /// </summary>
    /// <param name="shared">For the modulator: an instance's forces share these, so that they come together.</param>
    /// <param name="own">For the detail.</param>
    /// <param name="variation">From 0 to 1.</param>
    /// <param name="force">As long as <see cref="Force"/>.</param>
    /// <param name="attack">The step of a sharp attack, up to which the inferred force is kept.</param>
    public void Draw(CounterRandom shared, CounterRandom own, float variation, Span<float> force, int? attack = null)
    {
        float kept = MathF.Sqrt(1 - (variation * variation)), peak = float.MinValue;
        for (int k = 0; k < force.Length; k++)
        {
            force[k] = kept * MathF.Log(Modulator[k] + 1e-30f);
        }

        Slow.AddDraw(shared, variation, force);
        Detail.AddDraw(own, 1, force);
        for (int k = 0; k < Math.Min(force.Length, attack + Attack.Steps ?? 0); k++)
        {
            float share = kept * Math.Min(1, 2f * (attack!.Value + Attack.Steps - k) / Attack.Steps);
            force[k] = float.Lerp(force[k], kept * MathF.Log(Force[k] + 1e-30f), share);
        }

        foreach (float log in force)
        {
            peak = Math.Max(peak, log);
        }

        foreach (ref float value in force)
        {
            value = MathF.Exp(Math.Max(value - peak, -20));
        }
    }

    private static float[] Demodulate(float[] force, ProgressScope scope)
    {
        const int Rate = Oversampling * BandEnvelopes.Rate;
        double steps = Math.Pow(force.Sum(value => value * value), 2) / force.Sum(value => MathF.Pow(value, 4));
        double timescale = TimescaleShare * steps * 1000 / BandEnvelopes.Rate;

        // The demodulator would take a force's mean for an offset, so the sign alternates.
        float[] sound = [.. Enumerable.Range(0, Oversampling * force.Length)
            .Select(i => force[i / Oversampling] * (i % 2 == 0 ? 1 : -1))];
        EnvelopeEstimate estimate =
            new Demodulator { TimescaleMs = Math.Clamp(timescale, LeastTimescaleMs, MostTimescaleMs) }
                .Demodulate(sound, new StreamFormat(Rate, 1), scope);
        return [.. Enumerable.Range(0, force.Length)
            .Select(k => Math.Max(Floor, estimate.AtFrame((k * Oversampling) + (Oversampling / 2)).Envelope))];
    }
}

using PadRealtime.Analysis;
using PadRealtime.Engine;
using PadRealtime.Threading;

namespace PadRealtime.Design.Events;

/// <summary>What a latent force model is fitted to: the GP-PAD envelopes of a recording's ERB bands.</summary>
internal static class BandEnvelopes
{
    /// <summary>Step k is at k / Rate seconds.</summary>
    public const int Rate = 400;

    /// <summary>The paper's 10 ms blunts an impact's attack.</summary>
    private const double TimescaleMs = 4;

    /// <summary>Each band's RMS amplitude at each step. The sound is mono, and has at least 16 samples.</summary>
    public static float[][] Measure(ErbBank bank, ProgressScope scope)
    {
        int steps = 1 + (int)((long)bank.Frames * Rate / bank.SampleRate);
        float[][] envelopes = new float[ErbBank.Bands][];
        for (int band = 0; band < envelopes.Length; band++)
        {
            // A narrow band cannot change any faster than its width allows.
            var demodulator = new Demodulator { TimescaleMs = Math.Max(TimescaleMs, 500 / bank.Width(band)) };
            EnvelopeEstimate estimate = demodulator.Demodulate(
                bank.Read(band), new StreamFormat(bank.SampleRate, 1), scope.Step(band, envelopes.Length));
            envelopes[band] = [.. Enumerable.Range(0, steps).Select(step => estimate.At((double)step / Rate).Envelope)];
        }

        return envelopes;
    }
}

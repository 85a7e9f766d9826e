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
    /// <param name="bank">The sound.</param>
    /// <param name="scope">Progress and cancellation.</param>
    /// <param name="attack">A step before which the sound is demodulated apart, so that no rise is smoothed.</param>
    public static float[][] Measure(ErbBank bank, ProgressScope scope, int attack = 0)
    {
        int steps = StepsIn(bank.Frames, bank.SampleRate), onset = (int)((long)attack * bank.SampleRate / Rate);
        float[][] envelopes = new float[ErbBank.Bands][];
        for (int band = 0; band < envelopes.Length; band++)
        {
            // A narrow band cannot change any faster than its width allows.
            var demodulator = new Demodulator { TimescaleMs = Math.Max(TimescaleMs, 500 / bank.Width(band)) };
            float[] samples = bank.Read(band);
            envelopes[band] = [.. attack > 0 ? Part(..onset, attack) : [], .. Part(onset.., steps - attack)];

            IEnumerable<float> Part(Range part, int count)
            {
                EnvelopeEstimate estimate = demodulator.Demodulate(
                    samples.AsSpan(part), new StreamFormat(bank.SampleRate, 1), scope.Step(band, envelopes.Length));
                return Enumerable.Range(0, count).Select(step => estimate.At((double)step / Rate).Envelope);
            }
        }

        return envelopes;
    }

    public static int StepsIn(int frames, int sampleRate) => 1 + (int)((long)frames * Rate / sampleRate);
}

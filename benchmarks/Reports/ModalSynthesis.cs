using PadRealtime.Design.Modal;
using PadRealtime.Spectral;

namespace PadRealtime.Benchmarks.Reports;

/// <summary>How well modal models give their recordings back, and the player's speed on one core.</summary>
internal static class ModalSynthesis
{
    private const int Window = 1024;

    public static void Print(Recording[] recordings)
    {
        Table.Start(
            "Each recording beside its model's playback",
            "Recording", "Modes", "Spectrogram SNR", "Level", "Half the force is over by", "CPU seconds to learn");
        Array.ForEach(recordings, PrintReconstruction);

        float[] noise = White(20 * Timing.Rate, seed: 1, rms: 0.05);
        Table.Start("One core, 48 kHz, blocks of 64 frames, every mode sounding", ["Player", .. Timing.BlockColumns]);
        Table.Row(["32 modes", .. Timing.InBlocks(Driven(32), noise)]);
        Table.Row(["64 modes", .. Timing.InBlocks(Driven(64), noise)]);
        ModalPlayer morph = Driven(64);
        morph.MorphTarget = Harmonics(64, 190);
        void Wander() => morph.Morph.Value = (morph.Morph.Value + 0.001) % 1;
        Table.Row(["64 modes, in a moving morph", .. Timing.InBlocks(morph, noise, Wander)]);
    }

    private static void PrintReconstruction(Recording recording)
    {
        ModalModel model = Timing.Timed(
            () => ModalLearner.Learn(recording.Samples, recording.Rate, 32, 1, default),
            out double seconds);

        float[] sound = ModalLearner.FromOnset(recording.Samples, recording.Rate);
        float[] played = new ModalPlayer { Model = model }.Run(new float[sound.Length], recording.Rate);
        (float sum, float half) = (0, model.Forces.Sum() / 2);
        int steps = 1 + Array.FindIndex(model.Forces, force => (sum += force) >= half);
        Table.Row(
            recording.Name,
            $"{model.Modes.Count}",
            $"{Snr(Spectrogram(sound), Spectrogram(played)):F1} dB",
            $"{Decibels(played.Rms() / sound.Rms()):+0.0;-0.0} dB",
            $"{1000 * steps / ModalModel.StepRate} ms",
            $"{seconds:F1}");
    }

    /// <summary>Magnitudes through a Hann window, which starts before the sound so that the attack counts.</summary>
    private static float[] Spectrogram(float[] sound)
    {
        var fft = new RealFft(Window);
        (float[] re, float[] im) = (new float[fft.PaddedBins], new float[fft.PaddedBins]);
        List<float> magnitudes = [];
        for (int start = -Window; start < sound.Length; start += Window / 4)
        {
            fft.Forward(
                Make(Window, i => sound.ElementAtOrDefault(start + i) * Math.Pow(Math.Sin(Math.PI * i / Window), 2)),
                re,
                im);
            magnitudes.AddRange(re.Zip(im, float.Hypot));
        }

        return [.. magnitudes];
    }

    private static ModalPlayer Driven(int modes) =>
        new ModalPlayer { Model = Harmonics(modes, 130) }.With("excite=on");

    public static ModalModel Harmonics(int count, float hertz) =>
        new([.. Enumerable.Range(1, count).Select(k => new Mode(k * hertz, 0.2f / k, 5 + k, 50))], 1, [1]);
}

using PadRealtime.Numerics;
using PadRealtime.Textures.Synthesis;
using PadRealtime.Threading;

namespace PadRealtime.Textures.Learning;

/// <summary>
/// Learns a recording as three layers. The partials are taken out first, then the events, and the bed is learnt from
/// what they leave. So it has the transients and harmonic carriers that modulated noise lacks (Turner 2010, 5.4).
/// </summary>
internal static class LayerLearner
{
    private const int RehearsalSeconds = 20;

    /// <param name="sound">The main channel.</param>
    /// <param name="other">The other of its pair, or null.</param>
    /// <param name="main">0 if the main channel is the left one, and otherwise 1.</param>
    /// <param name="sampleRate">In Hz.</param>
    /// <param name="scope">Progress and cancellation.</param>
    public static TextureModel Learn(float[] sound, float[]? other, int main, int sampleRate, ProgressScope scope)
    {
        var layout = new SynthesisLayout(sampleRate);
        scope.Report(0);
        var partials = new PartialFit(sound, sampleRate);
        scope.Report(0.1);
        var events = new EventFit(partials.Rest, layout);
        scope.Report(0.2);
        StereoImage? image = other is null ? null : ImageFit.Of(sound, other, main, sampleRate);
        SharpEvent[] sharp = events.Events(other is null ? null : new BandPowers(other, layout), image);
        Partial[] ringing = partials.Partials(
            [.. sharp.Select(each => each.Start)], other is null ? null : new Spectrogram(other, sampleRate), image);
        TextureModel model = TextureLearner.Learn(events.Rest, sampleRate, Effort.Full, scope.Part(0.3, 0.95))
            .With(Timed(sharp, ringing, (float)sound.Length / sampleRate), image);
        if (image is not null)
        {
            float[][] played = Play(model, Math.Min(sampleRate, 48_000), channels: 2, TextureControls.Plain);
            StereoImage heard = ImageFit.Of(played[main], played[1 - main], main, Math.Min(sampleRate, 48_000));
            model = model.With(model.Foreground, ImageFit.Corrected(image, heard));
        }

        // What is returned is what a stored copy gives.
        return TextureModel.Parse(model.ToJson());
    }

    /// <summary>Enough of a model's statistical sound to judge it by.</summary>
    public static float[][] Play(TextureModel model, int sampleRate, int channels, TextureControls controls)
    {
        var patch = new TexturePatch(model, new SynthesisLayout(sampleRate));
        int hop = patch.Layout.Hop;
        controls = controls with { Width = channels > 1 ? StereoImage.RecordedWidth : 0 };
        return [.. Enumerable.Range(0, channels).Select(channel =>
        {
            var voice = new TextureVoice(ChannelRandom.For(-100, channel), patch, channel: channel);
            float[] played = new float[RehearsalSeconds * sampleRate / hop * hop];
            for (int start = 0; start < played.Length; start += hop)
            {
                voice.Render(controls, played.AsSpan(start, hop));
            }

            return played;
        })];
    }

    public static float[] Centred(ReadOnlySpan<float> sound)
    {
        float offset = Sums.Mean(sound);
        return Array.ConvertAll(sound.ToArray(), sample => sample - offset);
    }

    /// <summary>Events that keep time come round after a whole number of periods.</summary>
    private static Foreground Timed(SharpEvent[] events, Partial[] partials, float seconds)
    {
        float period = PeriodFit.Of(events, seconds);
        seconds = period > 0 ? period * MathF.Floor(seconds / period) : seconds;
        return new Foreground(
            seconds,
            period,
            Array.FindAll(events, each => each.Start < seconds - 0.002f),
            Array.FindAll(partials, each => each.Start < seconds - 0.002f));
    }
}

using PadRealtime.Denoising;
using PadRealtime.Engine;
using PadRealtime.Spectral;

namespace PadRealtime.Training.Gains;

/// <summary>What the denoiser makes of one frame of a scene, and the truth about each of its bands.</summary>
internal sealed class Frame
{
    private Frame(FrameAnalysis heard, FrameAnalysis wanted)
    {
        float[] Product(Spectrum a, Spectrum b)
        {
            float[] bins = Signals.Make(a.Re.Length, k => (a.Re[k] * b.Re[k]) + (a.Im[k] * b.Im[k]));
            float[] bands = new float[heard.Bands.Count];
            heard.Bands.Average(bins, bands);
            return bands;
        }

        Cues = heard.Cues.ToArray();
        Mixture = Product(heard.Spectra[0], heard.Spectra[0]);
        Signal = Product(wanted.Spectra[0], wanted.Spectra[0]);
        Overlap = Product(heard.Spectra[0], wanted.Spectra[0]);
        Noise = Signals.Make(Signal.Length, k => Math.Max(0, Mixture[k] + Signal[k] - (2 * Overlap[k])));
    }

    public Cues[] Cues { get; }

    public float[] Mixture { get; }

    public float[] Signal { get; }

    public float[] Noise { get; }

    /// <summary>The product of the mixture and the signal. Over the mixture's power, it is the ideal gain.</summary>
    public float[] Overlap { get; }

    /// <summary>Runs a scene through the denoiser's own analysis.</summary>
    public static List<Frame> Of(Scene scene, out Bands bands)
    {
        var format = new StreamFormat(scene.Rate, 1);
        FrameAnalysis heard = new(format, scene.Lag, scene.Profile), wanted = new(format, scene.Lag, null);
        var controls = new NoiseControls(scene.Adaptation, Learn: false, UseProfile: true);
        float[] mixture = [.. scene.Past, .. scene.Signal.Plus(scene.Noise)];
        List<Frame> frames = [];
        for (int start = 0, hop = heard.Layout.Hop; start + hop <= mixture.Length; start += hop)
        {
            heard.Collect(mixture.AsSpan(start, hop), 0);
            heard.Step(controls);
            if (start < scene.Past.Length)
            {
                continue;
            }

            // After a past, the first frames hold some of it, which the signal's frames lack.
            wanted.Collect(scene.Signal.AsSpan(start - scene.Past.Length, hop), 0);
            wanted.Step(controls);
            if (scene.Past.Length == 0 || start > scene.Past.Length + heard.Latency + heard.Layout.Length)
            {
                frames.Add(new Frame(heard, wanted));
            }
        }

        bands = heard.Bands;
        return frames;
    }
}

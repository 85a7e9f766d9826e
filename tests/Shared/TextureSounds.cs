using PadRealtime.Textures;

namespace PadRealtime.Tests.Shared;

/// <summary>Plays texture models, and measures sound as a texture.</summary>
internal static class TextureSounds
{
    public static float[] Play(TextureModel model, double seconds, int rate, string settings = "", int channels = 1) =>
        new TextureGenerator { Model = model }.With(settings).Run(
            new float[(int)(seconds * rate) * channels], rate, channels);

    /// <summary>The amplitude of one frequency in a sound.</summary>
    public static double AmplitudeAt(IReadOnlyList<float> sound, double hertz, double rate) => 2.0 / sound.Count * sound
        .Select((x, i) => System.Numerics.Complex.FromPolarCoordinates(x, Math.Tau * hertz * i / rate))
        .Aggregate(System.Numerics.Complex.Add).Magnitude;

    public static double Correlation(float[] a, float[] b) => a.Times(b).Average() / a.Rms() / b.Rms();
}

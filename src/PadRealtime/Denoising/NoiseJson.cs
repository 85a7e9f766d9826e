using PadRealtime.Storage;

namespace PadRealtime.Denoising;

/// <summary>The stored form of a <see cref="NoiseProfile"/>. Any values within these limits denoise safely.</summary>
internal static class NoiseJson
{
    /// <summary>In power per Hz. Wider than anything that can be learnt from samples within ±10⁶.</summary>
    public const double LeastDensity = 1e-27, MostDensity = 1e11;

    /// <summary>The highest rate has 4,400 bands, up to 768 kHz.</summary>
    public const int MostPoints = 10_000, HighestHertz = 1_000_000;

    public const string Format = "padrealtime.noise";
    private const int Version = 1;

    /// <exception cref="FormatException">The message names the field or the version at fault.</exception>
    public static NoiseProfile Read(string json) => JsonField.Read(json, Format, Version, root =>
    {
        float[] hertz = root["hz"].Items(0, MostPoints, item => item.Number(0, HighestHertz));
        if (hertz.Length < 2)
        {
            throw new FormatException("hz must be a list of at least 2 items");
        }

        for (int i = 1; i < hertz.Length; i++)
        {
            if (hertz[i] <= hertz[i - 1])
            {
                throw new FormatException($"hz[{i}] must be higher than hz[{i - 1}]");
            }
        }

        return new NoiseProfile(hertz, root["density"].Numbers(hertz.Length, LeastDensity, MostDensity));
    });

    /// <summary>Nine digits bring a float back exactly. One on a limit may have been rounded past it.</summary>
    public static string Write(NoiseProfile profile) => JsonWriter.Write(Format, Version, json => json
        .Numbers("hz", profile.Hertz.Select(hertz => Math.Min(hertz, HighestHertz)), "G9")
        .Numbers("density", profile.Density.Select(power => Math.Clamp(power, LeastDensity, MostDensity)), "G9"));
}

namespace PadRealtime.Spectral;

/// <summary>The ear's equivalent rectangular bandwidths, after Glasberg and Moore (1990).</summary>
internal static class Erb
{
    private const double Corner = 228.8;
    private const double Sharpness = 9.265;

    /// <summary>The bandwidth in Hz at a frequency.</summary>
    public static double Width(double hertz) => (hertz + Corner) / Sharpness;

    /// <summary>How many bandwidths lie below a frequency.</summary>
    public static double Number(double hertz) => Sharpness * Math.Log(1 + (hertz / Corner));

    public static double Hertz(double number) => Corner * (Math.Exp(number / Sharpness) - 1);
}

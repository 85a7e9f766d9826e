using System.Text.Json;

namespace PadRealtime.Host.Studio.Scopes;

/// <summary>Levels as the page gets them. Nothing here allocates, since a collection would pause the audio.</summary>
internal static class JsonLevels
{
    private const float LeastPower = 1e-14f;

    /// <summary>Writes powers in dB, to a tenth, and no lower than −140.</summary>
    public static void WriteDecibels(this Utf8JsonWriter json, string name, ReadOnlySpan<float> powers)
    {
        json.WriteStartArray(name);
        foreach (float power in powers)
        {
            json.WriteNumberValue(MathF.Round(10 * MathF.Log10(Math.Clamp(Finite(power), LeastPower, 1e12f)), 1));
        }

        json.WriteEndArray();
    }

    /// <summary>JSON has no NaN.</summary>
    public static float Finite(float value) => float.IsFinite(value) ? value : 0;
}

namespace PadRealtime.Host.Options;

/// <summary>Tells <c>mic</c>, <c>mic:NAME</c>, <c>speaker</c> and <c>speaker:NAME</c> from file names.</summary>
internal static class DeviceName
{
    /// <summary>The name is null for the default device.</summary>
    public static bool IsMicrophone(string text, out string? name) => Matches(text, "mic", out name);

    /// <inheritdoc cref="IsMicrophone"/>
    public static bool IsSpeaker(string text, out string? name) => Matches(text, "speaker", out name);

    private static bool Matches(string text, string kind, out string? name)
    {
        string[] parts = text.Split(':', 2);
        name = parts is [_, { Length: > 0 } given] ? given : null;
        return parts[0] == kind;
    }
}

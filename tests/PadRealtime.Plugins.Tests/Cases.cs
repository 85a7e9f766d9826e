namespace PadRealtime.Plugins.Tests;

/// <summary>Rows for theories.</summary>
public static class Cases
{
    public static TheoryData<string> Formats => [.. Installation.Formats];

    public static TheoryData<string> FormatsWithState => ["clap", "vst3", "lv2"];

    /// <summary>Those whose changes carry a frame, and whose controls have text.</summary>
    public static TheoryData<string> FormatsWithEvents => ["clap", "vst3"];

    public static IEnumerable<object[]> FormatsAndKinds =>
        Installation.Formats.SelectMany(format => Installation.Kinds.Select(kind => new object[] { format, kind }));

    public static IEnumerable<object[]> FormatsWithStateAndKinds =>
        FormatsAndKinds.Where(row => row[0] is not "ladspa");
}

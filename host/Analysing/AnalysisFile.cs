using System.Text.Json.Nodes;
using PadRealtime.Analysis;
using PadRealtime.Host.Recordings;
using static PadRealtime.Host.Analysing.JsonText;

namespace PadRealtime.Host.Analysing;

/// <summary>The stored form of a <see cref="ModulationAnalysis"/>. Single precision is all that it deserves.</summary>
internal static class AnalysisFile
{
    public static void Write(Stream stream, ModulationAnalysis analysis, Recording recording) => JsonText.Write(
        stream,
        new JsonObject
        {
            ["format"] = "padrealtime.analysis",
            ["version"] = 1,
            ["sample_rate"] = recording.Format.SampleRate,
            ["seconds"] = recording.Seconds,
            ["bands"] = List(analysis.Bands, band => new JsonObject
            {
                ["centre_hz"] = band.CentreHertz,
                ["level"] = (float)band.Level,
                ["timescale_ms"] = (float)band.TimescaleMs,
                ["modulation_depth"] = (float)band.Depth,
            }),
            ["correlation"] = List(analysis.Correlation, Numbers),
            ["dimensionality"] = analysis.Dimensionality,
            ["principal_components"] = List(analysis.PrincipalComponents, component => new JsonObject
            {
                ["variance"] = (float)component.Variance,
                ["share"] = (float)component.Share,
                ["weights"] = Numbers(component.Weights),
            }),
            ["slow_features"] = List(analysis.SlowFeatures, feature => new JsonObject
            {
                ["timescale_ms"] = (float)feature.TimescaleMs,
                ["weights"] = Numbers(feature.Weights),
                ["pattern"] = Numbers(feature.Pattern),
            }),
        });

    private static JsonArray Numbers(IReadOnlyList<double> values) => List(values, value => (float)value);
}

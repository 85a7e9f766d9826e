using System.Globalization;
using PadRealtime.Analysis;
using PadRealtime.IO.Files;
using PadRealtime.Storage;

namespace PadRealtime.Host.Commands.Analysing;

/// <summary>The stored form of a <see cref="ModulationAnalysis"/>. Single precision is all that it deserves.</summary>
internal static class AnalysisFile
{
    private const string Digits = "G8";

    public static string Write(ModulationAnalysis analysis, Recording recording) =>
        JsonWriter.Write("padrealtime.analysis", version: 1, json => json
            .Number("sample_rate", recording.Format.SampleRate)
            .Number("seconds", recording.Seconds)
            .Objects("bands", analysis.Bands, (json, band) => json
                .Raw("centre_hz", band.CentreHertz?.ToString(CultureInfo.InvariantCulture) ?? "null")
                .Number("level", band.Level, Digits)
                .Number("timescale_ms", band.TimescaleMs, Digits)
                .Number("modulation_depth", band.Depth, Digits))
            .Rows("correlation", analysis.Correlation, Digits)
            .Number("dimensionality", analysis.Dimensionality)
            .Objects("principal_components", analysis.PrincipalComponents, (json, component) => json
                .Number("variance", component.Variance, Digits)
                .Number("share", component.Share, Digits)
                .Numbers("weights", component.Weights, Digits))
            .Objects("slow_features", analysis.SlowFeatures, (json, feature) => json
                .Number("timescale_ms", feature.TimescaleMs, Digits)
                .Numbers("weights", feature.Weights, Digits)
                .Numbers("pattern", feature.Pattern, Digits)));
}

using PadRealtime.Analysis;
using PadRealtime.Engine;
using PadRealtime.Numerics;
using PadRealtime.Storage;

namespace PadRealtime.Host.Commands.Tracking;

/// <summary>What <c>demodulate</c> learnt, and its stored form.</summary>
/// <param name="Method">The method's name on the command line.</param>
/// <param name="SampleRate">Of the recording.</param>
/// <param name="NoiseRms">The noise that was assumed.</param>
/// <param name="Bands">Each band's centre in Hz, or 0 for the whole spectrum, and its parameters.</param>
internal sealed record SavedParameters(
    string Method, int SampleRate, double NoiseRms, (double Centre, DemodulationParameters Parameters)[] Bands)
{
    private const string Format = "padrealtime.demodulation";
    private const int Version = 1;

    /// <summary>One for all the bands: their median, in which each band counts as much as it is loud.</summary>
    public double TimescaleMs
    {
        get
        {
            DemodulationParameters[] ordered = [.. Bands.Select(band => band.Parameters).OrderBy(p => p.TimescaleMs)];
            double left = ordered.Sum(Amplitude) / 2;
            return ordered.First(band => (left -= Amplitude(band)) <= 0).TimescaleMs;

            static double Amplitude(DemodulationParameters p) =>
                Math.Sqrt(p.CarrierVariance) * EnvelopeLink.Softplus.Apply(p.Mean + Math.Sqrt(p.Variance));
        }
    }

    /// <exception cref="FormatException">The message names the field or the version at fault.</exception>
    public static SavedParameters Parse(string json) => JsonField.Read(json, Format, Version, root =>
    {
        var saved = new SavedParameters(
            root["method"].Text(),
            root["sample_rate"].Whole(StreamFormat.MinSampleRate, StreamFormat.MaxSampleRate),
            root["noise_rms"].Double(0, 1),
            root.Some("bands", Subbands.MostBands, band => (
                band.Optional("centre_hz")?.Double(1, StreamFormat.MaxSampleRate / 2) ?? 0,
                new DemodulationParameters(
                    band["timescale_ms"].Double(0.001, 1e9),
                    band["mean"].Double(-1e6, 1e6),
                    band["variance"].Double(0, 1e12),
                    band["carrier_variance"].Double(0, 1e60),
                    band["sample_worth"].Double(1e-9, 1e9)))));
        return Methods.Learning.Contains(saved.Method)
            ? saved
            : throw new FormatException($"method must be one of {string.Join(", ", Methods.Learning)}");
    });

    /// <summary>The time-scale of the band nearest to a centre, or of them all for the whole spectrum.</summary>
    public double TimescaleAt(double centre) =>
        centre == 0 ? TimescaleMs : Bands.MinBy(band => Math.Abs(band.Centre - centre)).Parameters.TimescaleMs;

    public string ToJson() => JsonWriter.Write(Format, Version, json => json
        .Text("method", Method)
        .Number("sample_rate", SampleRate)
        .Number("noise_rms", NoiseRms)
        .Objects("bands", Bands, (json, band) => (band.Centre > 0 ? json.Number("centre_hz", band.Centre) : json)
            .Number("timescale_ms", band.Parameters.TimescaleMs)
            .Number("mean", band.Parameters.Mean)
            .Number("variance", band.Parameters.Variance)
            .Number("carrier_variance", band.Parameters.CarrierVariance)
            .Number("sample_worth", band.Parameters.SampleWorth)));
}

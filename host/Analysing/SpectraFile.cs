using PadRealtime.Analysis;
using PadRealtime.Analysis.Chunks;

namespace PadRealtime.Host.Analysing;

/// <summary>SP-PAD's spectra as CSV. Each has frequencies of its own, so they follow one another.</summary>
internal static class SpectraFile
{
    public static void Write(Stream stream, IReadOnlyList<BandDemodulator> bands, IReadOnlyList<double> centres)
    {
        using var csv = new StreamWriter(stream, leaveOpen: true) { NewLine = "\n" };
        csv.WriteLine(centres.Count == 0 ? "spectrum,hz,density" : "spectrum,centre_hz,hz,density");
        foreach ((int i, BandDemodulator band) in bands.Index())
        {
            string centre = centres.Count == 0 ? "" : $",{centres[i]:0}";
            WriteRows($"carrier{centre}", band.CarrierSpectrum.Mean);
            WriteRows($"modulator{centre}", band.ModulatorSpectrum.Mean);
        }

        void WriteRows(string name, PowerSpectrum? spectrum)
        {
            for (int bin = 0; bin < spectrum?.Density.Count; bin++)
            {
                csv.WriteLine($"{name},{bin * spectrum.BinHertz:0.######},{spectrum.Density[bin]:g6}");
            }
        }
    }
}

using PadRealtime.Analysis;

namespace PadRealtime.Host.Commands.Analysing;

/// <summary>SP-PAD's spectra as CSV. Each has frequencies of its own, so they follow one another.</summary>
internal static class SpectraFile
{
    public static void Write(Stream stream, ChunkedDemodulator demodulator, IReadOnlyList<double> centres)
    {
        using var csv = new StreamWriter(stream, leaveOpen: true) { NewLine = "\n" };
        csv.WriteLine(centres.Count == 0 ? "spectrum,hz,density" : "spectrum,centre_hz,hz,density");
        foreach ((int i, var band) in demodulator.Spectra.Index())
        {
            string centre = centres.Count == 0 ? "" : $",{centres[i]:0}";
            WriteRows($"carrier{centre}", band.Carrier);
            WriteRows($"modulator{centre}", band.Modulator);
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

namespace PadRealtime.Design.Voices;

/// <summary>
/// An instrument as the kernel model of Prince, Wampler and Wilamowska, "Probabilistic Audio Resynthesis". Each sample
/// of each cycle is the centre of a kernel: the note's frequency, its phase, the lag signal, and its amplitude.
/// </summary>
/// <param name="Notes">The notes, lowest first.</param>
/// <param name="Widths">The kernels' standard deviations.</param>
internal sealed record VoiceModel(VoiceNote[] Notes, KernelWidths Widths)
{
    public const int Phases = 256, CyclesInNote = 8, MostNotes = 64;

    public const double LowestHertz = 30, HighestHertz = 4200;

    /// <summary>The lag signal is the amplitude this share of a cycle ago.</summary>
    public const double Lag = 0.25;

    /// <summary>
    /// The frequency width follows the notes' usual spacing, so that a pitch hears its neighbours. The amplitude width
    /// leaves the density one peak: between two, the likeliest amplitude would jump, and crackle.
    /// </summary>
    public static VoiceModel Of(IEnumerable<VoiceNote> notes)
    {
        VoiceNote[] sorted = [.. notes.OrderBy(note => note.Hertz)];
        double[] gaps = [.. sorted.Zip(sorted.Skip(1), (low, high) => Semitones(low.Hertz, high.Hertz)).Order()];
        double gap = Math.Clamp(gaps.ElementAtOrDefault(gaps.Length / 2), 0.5, 12);
        return new(sorted, new(Frequency: (float)(0.4 * gap), Phase: 0.7f / Phases, Lag: 1, Amplitude: 2));
    }

    /// <summary>The metric of frequency.</summary>
    public static double Semitones(double a, double b) => Math.Abs(12 * Math.Log2(a / b));
}

/// <param name="Hertz">The pitch.</param>
/// <param name="Level">The RMS of the recording.</param>
/// <param name="Cycles">Single periods with an RMS of 1, from where the fundamental rises through zero.</param>
internal sealed record VoiceNote(float Hertz, float Level, float[][] Cycles);

/// <summary>The σ of equation 9 along each axis.</summary>
/// <param name="Frequency">In semitones.</param>
/// <param name="Phase">In cycles, round the circle.</param>
/// <param name="Lag">In multiples of a note's RMS.</param>
/// <param name="Amplitude">Likewise.</param>
internal sealed record KernelWidths(float Frequency, float Phase, float Lag, float Amplitude);

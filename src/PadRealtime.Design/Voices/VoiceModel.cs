using PadRealtime.Engine;

namespace PadRealtime.Design.Voices;

/// <summary>
/// An instrument as the kernel model of Prince, Wampler and Wilamowska, "Probabilistic Audio Resynthesis". Each sample
/// of each cycle is the centre of a kernel: the note's frequency, its phase, the lag signal, and its amplitude.
/// </summary>
public sealed class VoiceModel : IModel
{
    /// <summary>The limits of learning: the notes in a voice, and the length of each one's recording.</summary>
    public const int MostNotes = 64, MostSeconds = 30;

    internal const int Phases = 256, CyclesInNote = 8;
    internal const double LowestHertz = 30, HighestHertz = 4200;

    /// <summary>The lag signal is the amplitude this share of a cycle ago.</summary>
    internal const double Lag = 0.25;

    internal VoiceModel(VoiceNote[] notes, KernelWidths widths) => (Notes, Widths) = (notes, widths);

    /// <summary>What a <see cref="ModelSlot"/> for one declares.</summary>
    public static ModelKind Kind { get; } = new("voice model", VoiceJson.Format, Parse)
    {
        Learn = Learn,
        MostSeconds = MostSeconds,
    };

    /// <summary>The pitches of its notes in Hz, lowest first.</summary>
    public IEnumerable<float> Pitches => Notes.Select(note => note.Hertz);

    internal VoiceNote[] Notes { get; }

    internal KernelWidths Widths { get; }

    /// <summary>Whether other pitches come from <see cref="NoteInference"/>, or are blends as in the paper.</summary>
    internal bool InfersNotes { get; init; }

    /// <summary>Learns a voice of one held note, mixed to mono, and finds its pitch.</summary>
    /// <exception cref="InvalidDataException">The message says why the sound is not one pitched note.</exception>
    public static VoiceModel Learn(
        IRecording note, IProgress<double>? progress = null, CancellationToken cancellation = default) =>
        Of([NoteLearner.Learn(note.Mono(MostSeconds), note.Format.SampleRate, new(progress, cancellation))]);

    /// <summary>One voice with all of their notes.</summary>
    public static VoiceModel Join(IEnumerable<VoiceModel> voices) =>
        voices.SelectMany(voice => voice.Notes).ToArray() is { Length: > 0 and <= MostNotes } notes
            ? Of(notes)
            : throw new ArgumentException($"A voice has 1 to {MostNotes} notes.", nameof(voices));

    /// <inheritdoc cref="Textures.TextureModel.Parse"/>
    public static VoiceModel Parse(string json) => VoiceJson.Read(json);

    /// <inheritdoc/>
    public string ToJson() => VoiceJson.Write(this);

    /// <summary>
    /// The frequency width follows the notes' usual spacing, so that a pitch hears its neighbours. The amplitude width
    /// leaves the density one peak: between two, the likeliest amplitude would jump, and crackle.
    /// </summary>
    internal static VoiceModel Of(IEnumerable<VoiceNote> notes)
    {
        VoiceNote[] sorted = [.. notes.OrderBy(note => note.Hertz)];
        double[] gaps = [.. sorted.Zip(sorted.Skip(1), (low, high) => Semitones(low.Hertz, high.Hertz)).Order()];
        double gap = Math.Clamp(gaps.ElementAtOrDefault(gaps.Length / 2), 0.5, 12);
        return new(sorted, new(Frequency: (float)(0.4 * gap), Phase: 0.7f / Phases, Lag: 1, Amplitude: 2))
        {
            InfersNotes = sorted.Length > 1,
        };
    }

    /// <summary>The metric of frequency.</summary>
    internal static double Semitones(double a, double b) => Math.Abs(12 * Math.Log2(a / b));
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

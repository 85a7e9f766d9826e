using PadRealtime.Storage;
using static PadRealtime.Design.Voices.VoiceModel;

namespace PadRealtime.Design.Voices;

/// <summary>The stored form of a <see cref="VoiceModel"/>. Any values within these limits play safely.</summary>
internal static class VoiceJson
{
    public const string Format = "padrealtime.voice";

    /// <summary>Version 2 has the same fields, and infers the pitches between its notes.</summary>
    private const int Version = 2;

    /// <summary>No sample of a cycle with an RMS of 1 passes √256.</summary>
    private const int LargestAmplitude = 16;

    /// <exception cref="FormatException">The message names the field or the version at fault.</exception>
    public static VoiceModel Read(string json) => JsonField.Read(json, Format, Version, root => new VoiceModel(
        [.. root.Some("notes", MostNotes, ReadNote).OrderBy(note => note.Hertz)], ReadWidths(root["widths"]))
    {
        InfersNotes = root["version"].Whole(1) > 1,
    });

    public static string Write(VoiceModel model) => JsonWriter.Write(Format, model.InfersNotes ? 2 : 1, json => json
        .Object("widths", json => json
            .Number("frequency", model.Widths.Frequency).Number("phase", model.Widths.Phase)
            .Number("lag", model.Widths.Lag).Number("amplitude", model.Widths.Amplitude))
        .Objects("notes", model.Notes, (json, note) => json
            .Number("hz", note.Hertz).Number("level", note.Level).Rows("cycles", note.Cycles, "0.####")));

    private static KernelWidths ReadWidths(JsonField widths) => new(
        widths["frequency"].Number(0.1, 24),
        widths["phase"].Number(0.002, 0.05),
        widths["lag"].Number(0.05, 100),
        widths["amplitude"].Number(0.05, 10));

    private static VoiceNote ReadNote(JsonField note) => new(
        note["hz"].Number(LowestHertz, HighestHertz),
        note["level"].Number(0, 1),
        note.Some("cycles", CyclesInNote, cycle => cycle.Numbers(Phases, -LargestAmplitude, LargestAmplitude)));
}

using PadRealtime.Chains;
using PadRealtime.Chains.Setups;
using PadRealtime.Engine;
using PadRealtime.IO;
using PadRealtime.IO.Files;

namespace PadRealtime.Host.Studio.Models;

/// <summary>Opens the files that are dropped on the page.</summary>
internal static class FileOpener
{
    /// <summary>A sound becomes the input, a model becomes a stage, and a set-up replaces everything.</summary>
    /// <param name="studio">Receives it.</param>
    /// <param name="upload">The file.</param>
    /// <param name="stage">A processor that a sound is to be learnt for instead, or null.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static void Open(StudioSession studio, Upload upload, string? stage, CancellationToken cancellation)
    {
        string? format = upload.Format();
        if (format == SetupJson.Format)
        {
            studio.Open(upload.Named(() => SetupJson.Read(upload.Text())));
        }
        else if (format is null && stage is null)
        {
            Recording sound = upload.Sound(double.PositiveInfinity, studio.Notify, cancellation);
            studio.Change(() => studio.Transport.Choose(sound));
        }
        else
        {
            (string taker, ModelSlot? slot) = Catalogue.Slots.FirstOrDefault(
                each => format is null ? each.Processor == stage : each.Slot.Kind.Format == format);
            LoadedModel loaded = slot is null
                ? throw new PadException($"{upload.Name}: no stage takes a file of the kind '{format ?? stage}'")
                : Fill(studio, slot, upload, cancellation);
            studio.Change(() => studio.Chain.Add([StageSetup.Of(Catalogue.Create(taker)).With(slot.Id, loaded)]));
        }
    }

    /// <summary>Reads or learns what goes in a slot. Nothing comes of an upload that was cancelled meanwhile.</summary>
    public static LoadedModel Fill(StudioSession studio, ModelSlot slot, Upload upload, CancellationToken cancellation)
    {
        LoadedModel loaded = Learners.Fill(slot, upload, studio.Notify, cancellation);
        cancellation.ThrowIfCancellationRequested();
        return upload.Format() is null ? loaded : studio.MarkSaved(loaded);
    }
}

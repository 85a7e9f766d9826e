using PadRealtime.Host.Recordings;
using PadRealtime.IO;
using PadRealtime.IO.Chains;
using PadRealtime.IO.Setups;

namespace PadRealtime.Host.Studio.Models;

/// <summary>Opens the files that are dropped on the page.</summary>
internal static class Opener
{
    /// <summary>A sound becomes the input, a model becomes a stage, and a set-up replaces everything.</summary>
    /// <param name="desk">Receives it.</param>
    /// <param name="upload">The file.</param>
    /// <param name="stage">A processor that a sound is to be learnt for instead, or null.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static void Open(Desk desk, Upload upload, string? stage, CancellationToken cancellation)
    {
        string? format = upload.Format();
        if (format == SetupJson.Format)
        {
            desk.Open(upload.Named(() => SetupJson.Read(upload.Text())));
        }
        else if (format is null && stage is null)
        {
            Recording sound = upload.Sound(double.PositiveInfinity, desk.Notify, cancellation);
            desk.Change(() => desk.Transport.Choose(sound));
        }
        else
        {
            Slot slot = Slots.All.FirstOrDefault(each => format is null ? each.Stage == stage : each.Format == format)
                ?? throw new PadException($"{upload.Name}: no stage takes a file of the kind '{format ?? stage}'");
            Material material = Fill(desk, slot, upload, cancellation);
            desk.Change(() => desk.Rack.Add([StageSetup.Of(Catalogue.Create(slot.Stage)).With(slot, material)]));
        }
    }

    /// <summary>Reads or learns what goes in a slot. Nothing comes of an upload that was cancelled meanwhile.</summary>
    public static Material Fill(Desk desk, Slot slot, Upload upload, CancellationToken cancellation)
    {
        Material material = Learners.Fill(slot, upload, desk.Notify, cancellation);
        cancellation.ThrowIfCancellationRequested();
        return upload.Format() is null ? material : desk.MarkSaved(material);
    }
}

using PadRealtime.Host.Recordings;
using PadRealtime.IO;
using PadRealtime.IO.Chains;
using PadRealtime.IO.Setups;

namespace PadRealtime.Host.Studio.Models;

/// <summary>Opens a file that was dropped on the page as a whole.</summary>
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
            Material material = Learners.Fill(slot, upload, desk.Notify, cancellation);
            desk.Change(() => desk.Rack.Add([StageSetup.Of(Catalogue.Create(slot.Stage)).With(slot, material)]));
        }
    }
}

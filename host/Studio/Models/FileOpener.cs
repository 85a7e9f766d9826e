using PadRealtime.Chains;
using PadRealtime.Chains.Setups;
using PadRealtime.Engine;
using PadRealtime.Host.Studio.Sound;
using PadRealtime.IO;

namespace PadRealtime.Host.Studio.Models;

/// <summary>Opens the files that are dropped on the page.</summary>
internal static class FileOpener
{
    /// <summary>A sound becomes the input, a model becomes a stage, and a set-up replaces everything.</summary>
    /// <param name="studio">Receives it.</param>
    /// <param name="upload">The file.</param>
    /// <param name="stage">A processor that a sound is to be learnt for instead, or null.</param>
    /// <param name="hasGrains">Whether a texture is to keep the recording.</param>
    /// <param name="job">Follows the work.</param>
    public static void Open(StudioSession studio, Upload upload, string? stage, bool hasGrains, Job job)
    {
        string? format = upload.Format();
        if (format == SetupJson.Format)
        {
            studio.Open(upload.Named(() => SetupJson.Read(upload.Text())));
        }
        else if (format is null && stage is null)
        {
            SoundFile sound = upload.Keep(studio.Notify, job);
            studio.Change(() => studio.Transport.Choose(sound));
        }
        else
        {
            (string taker, ModelSlot? slot) = Catalogue.Slots.FirstOrDefault(
                each => format is null ? each.Processor == stage : each.Slot.Kind.Format == format);
            LoadedModel loaded = slot is null
                ? throw new PadException($"{upload.Name}: no stage takes a file of the kind '{format ?? stage}'")
                : new Learner(studio, slot, job) { HasGrains = hasGrains }.From(upload);
            studio.Change(() => studio.Chain.Add([StageSetup.Of(Catalogue.Create(taker)).With(slot.Id, loaded)]));
        }
    }
}

using PadRealtime.Chains;
using PadRealtime.Chains.Setups;
using PadRealtime.Engine;
using PadRealtime.Host.Studio.Sound;
using PadRealtime.IO;

namespace PadRealtime.Host.Studio.Models;

/// <summary>Learns from a stretch of the input.</summary>
internal static class Selection
{
    /// <summary>The model goes to the last stage of a processor, or to a new one if the chain has none.</summary>
    public static void Learn(StudioSession studio, Gap stretch, string processor, bool hasGrains, Job job)
    {
        var fresh = StageSetup.Of(Catalogue.Create(processor));
        ModelSlot slot = fresh.Slots.FirstOrDefault(each => each.Kind.Learn is not null)
            ?? throw new PadException($"a {processor} stage learns nothing from sound");
        Stage? Taker() => studio.Chain.Stages.FindLast(stage => stage.Setup.Processor == processor);

        using SoundFile file = studio.Read(() => studio.Transport.RequireTimeline().File.Hold());
        stretch = file.Within(stretch);
        LoadedModel loaded = new Learner(studio, slot, job) { HasGrains = hasGrains, Stage = Taker()?.Setup }
            .From(file.Part(stretch), $"{file.Name}, {stretch.Start:0.##} to {stretch.End:0.##} s");
        studio.Change(() =>
        {
            if (Taker() is { } stage)
            {
                studio.Chain.Change(stage.Id, setup => setup.With(slot.Id, loaded));
            }
            else
            {
                studio.Chain.Add([fresh.With(slot.Id, loaded)]);
            }
        });
    }
}

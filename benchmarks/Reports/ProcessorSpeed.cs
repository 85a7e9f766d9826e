using PadRealtime.Chains;
using PadRealtime.Design.Events;
using PadRealtime.Design.Modal;
using PadRealtime.Design.Voices;
using PadRealtime.Engine;
using PadRealtime.Repair;
using static PadRealtime.Benchmarks.Reports.Timing;

namespace PadRealtime.Benchmarks.Reports;

/// <summary>Every processor's speed on one core, in one table. The models are learnt from generated sound.</summary>
internal static class ProcessorSpeed
{
    private const int Length = 10 * Rate;

    /// <summary>The rows of those processors that rest by default, or have a costlier setting.</summary>
    private static readonly Dictionary<string, string[]> Settings = new()
    {
        ["denoise"] = ["", "keep=speech"],
        ["resynth"] = ["", "texture=wind"],
        ["event"] = ["count=endless"],
        ["modal"] = ["excite=on"],
        ["voice"] = ["", "method=particle"],
        ["track"] = ["", "bands=32", "method=gppad", "method=gppad bands=32"],
        ["envelope"] = ["depth=2"],
    };

    /// <param name="ids">The processors to measure; none means all.</param>
    public static void Print(string[] ids)
    {
        bool IsWanted(Processor processor) => ids.Length == 0 || ids.Contains(processor.Id);
        float[] sound = Voice(Length);
        Table.Start("One core, 48 kHz mono, blocks of 64 frames", ["Processor", .. BlockColumns]);
        foreach (string id in Catalogue.CreateAll().Where(each => each.IsRealTime && IsWanted(each))
            .Select(processor => processor.Id))
        {
            foreach (string text in Settings.GetValueOrDefault(id, [""]).Select(each => $"{id} {each}".Trim()))
            {
                Table.Row([$"`{text}`", .. InBlocks(WithModel(ChainText.Parse(text).Stages[0]), sound)]);
            }
        }

        var repairer = new Repairer();
        if (IsWanted(repairer))
        {
            Table.Row(["`repair`, undamaged", .. InBlocks(repairer, sound)]);
            Table.Row(["`repair`, five 10 ms gaps a second", .. InBlocks(repairer, RepairQuality.Holed(sound, Rate))]);
        }
    }

    /// <summary>Eight notes of a reedy instrument, a minor third apart.</summary>
    public static VoiceModel Instrument() => VoiceModel.Of(Enumerable.Range(0, 8).Select(note =>
    {
        float[] held = Buzz(Rate / 2, 200 * Math.Pow(2, note / 4.0), Rate).Plus(White(Rate / 2, note, rms: 0.03));
        return NoteLearner.Learn([.. held.Select(sample => sample / 10)], Rate, default);
    }));

    private static Processor WithModel(Processor processor)
    {
        (processor as EventPlayer)?.Model = EventLearner.Learn(Strike(), Rate, 2, EventMethod.Lfm, default);
        (processor as ModalPlayer)?.Model = ModalSynthesis.Harmonics(32, 130);
        (processor as VoicePlayer)?.Model = Instrument();
        return processor;
    }

    private static float[] Strike() => Buzz(Rate / 2, 440, Rate).Plus(White(Rate / 2, seed: 1, rms: 0.3))
        .Times(Make(Rate / 2, i => 0.1 * Math.Exp(-12.0 * i / Rate)));
}

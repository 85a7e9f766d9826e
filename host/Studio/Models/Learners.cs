using PadRealtime.Chains.Setups;
using PadRealtime.Engine;
using PadRealtime.IO;
using PadRealtime.IO.Files;
using PadRealtime.Textures;

namespace PadRealtime.Host.Studio.Models;

/// <summary>Makes what goes in a slot: from a model file, or by learning a recording as the commands do.</summary>
internal static class Learners
{
    /// <summary>A kind that sets no limit is learnt from the start of a longer recording.</summary>
    private const double ExcerptSeconds = 120;

    /// <summary>About −84 dB, which is over any dither at 16 bits.</summary>
    private const double LeastPower = 4e-9;

    /// <summary>The built-in models that a slot can have, where no parameter offers them.</summary>
    public static IReadOnlyList<string> Examples(ModelSlot slot) =>
        slot.Kind == TextureModel.Kind && slot.Overrides is null ? TextureModel.PresetNames : [];

    public static LoadedModel Example(ModelSlot slot, string name) => Examples(slot).Contains(name)
        ? LoadedModel.Read(slot.Kind, name, TextureModel.Preset(name).ToJson())
        : throw new PadException($"there is no built-in {slot.Noun} called '{name}'");

    /// <summary>The same slot, learnt as <c>texture learn --grains</c> does.</summary>
    public static ModelSlot WithGrains(ModelSlot slot) => slot.Kind != TextureModel.Kind ? slot : slot with
    {
        Kind = slot.Kind with
        {
            Learn = (recording, cancellation) =>
            {
                var excerpt = new TextureExcerpt(recording.Format);
                recording.CopyTo(excerpt.Add);
                return excerpt.Learn(grains: true, cancellation: cancellation);
            },
        },
    };

    public static LoadedModel Fill(
        ModelSlot slot, Upload upload, Action<string> warn, CancellationToken cancellation) =>
        upload.Named(() =>
        {
            (ModelKind kind, string? format) = (slot.Kind, upload.Format());
            if (format is null && kind.Learn is { } learn)
            {
                using Recording sound = upload.Sound(Math.Min(kind.MostSeconds, ExcerptSeconds), warn, cancellation);
                RefuseSilence(sound);
                return sound.Seconds <= kind.MostSeconds
                    ? LoadedModel.Read(kind, upload.Name, learn(sound, cancellation).ToJson())
                    : throw new InvalidDataException(
                        $"this stage learns from at most {kind.MostSeconds} s; trim the recording");
            }

            return format == kind.Format
                ? LoadedModel.Read(kind, upload.Name, upload.Text())
                : throw new FormatException($"it cannot be the stage's {slot.Noun}; drop it on the plots to open it");
        });

    /// <summary>A model of nothing would take the place of a good one.</summary>
    private static void RefuseSilence(Recording sound)
    {
        double energy = 0;
        sound.CopyTo(samples =>
        {
            foreach (float sample in samples)
            {
                energy += Processor.IsSound(sample) ? sample * sample : 0;
            }
        });
        if (energy < LeastPower * sound.Frames * sound.Format.Channels)
        {
            throw new InvalidDataException("it is silent, or holds only dither, so nothing was learnt");
        }
    }
}

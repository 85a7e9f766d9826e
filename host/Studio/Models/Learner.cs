using PadRealtime.Chains.Setups;
using PadRealtime.Denoising;
using PadRealtime.Engine;
using PadRealtime.Host.Commands.Textures;
using PadRealtime.IO;
using PadRealtime.IO.Files;
using PadRealtime.Textures;

namespace PadRealtime.Host.Studio.Models;

/// <summary>Makes what goes in a slot: from a model file, or by learning a recording as the commands do.</summary>
/// <param name="studio">Is told of damage, and how well a texture fits.</param>
/// <param name="slot">What is to be filled.</param>
/// <param name="job">Follows the work.</param>
internal sealed class Learner(StudioSession studio, ModelSlot slot, Job job)
{
    /// <summary>A kind that sets no limit is learnt from the start of a longer recording.</summary>
    private const double ExcerptSeconds = 120;

    /// <summary>About −84 dB, which is over any dither at 16 bits.</summary>
    private const double LeastPower = 4e-9;

    /// <summary>Whether a texture is learnt as <c>texture learn --grains</c> does.</summary>
    public bool HasGrains { get; init; }

    /// <summary>The stage that has the slot, if it is in the chain yet.</summary>
    public StageSetup? Stage { get; init; }

    /// <summary>The built-in models that a slot can have, where no parameter offers them.</summary>
    public static IReadOnlyList<string> Examples(ModelSlot slot) =>
        slot.Kind == TextureModel.Kind && slot.Overrides is null ? TextureModel.PresetNames : [];

    public static LoadedModel Example(ModelSlot slot, string name) => Examples(slot).Contains(name)
        ? LoadedModel.Read(slot.Kind, name, TextureModel.Preset(name).ToJson())
        : throw new PadException($"there is no built-in {slot.Noun} called '{name}'");

    /// <summary>Nothing comes of work that was cancelled meanwhile.</summary>
    public LoadedModel From(Upload upload)
    {
        (ModelKind kind, string? format) = (slot.Kind, upload.Format());
        if (format is null && kind.Learn is not null)
        {
            using Recording sound = upload.Sound(Math.Min(kind.MostSeconds, ExcerptSeconds), studio.Notify, job);
            return From(sound, upload.Name);
        }

        LoadedModel loaded = upload.Named(() => format == kind.Format
            ? LoadedModel.Read(kind, upload.Name, upload.Text())
            : throw new FormatException($"it cannot be the stage's {slot.Noun}; drop it on the plots to open it"));
        job.Cancellation.ThrowIfCancellationRequested();
        return format is null ? loaded : studio.MarkSaved(loaded);
    }

    public LoadedModel From(IRecording sound, string name)
    {
        try
        {
            RefuseUnsuitable(sound);
            IModel model = slot.Kind == TextureModel.Kind ? LearnTexture(sound, name)
                : slot.Kind == NoiseProfile.Kind && Stage?.Configured() is Denoiser { Unlinked.IsOn: true }
                    ? LearnEachChannel(sound)
                : slot.Kind.Learn!(sound, job, job.Cancellation);
            job.Cancellation.ThrowIfCancellationRequested();
            return LoadedModel.Read(slot.Kind, name, model.ToJson());
        }
        catch (Exception refusal) when (refusal is InvalidDataException or FormatException)
        {
            throw new PadException($"{name}: {refusal.Message}", refusal);
        }
    }

    private static NoiseProfile LearnEachChannel(IRecording sound)
    {
        var learner = new ProfileLearner(sound.Format, true);
        sound.CopyTo(learner.Add);
        return learner.Profile ?? throw new InvalidDataException(ProfileLearner.TooShort);
    }

    private TextureModel LearnTexture(IRecording sound, string name)
    {
        var excerpt = new TextureExcerpt(sound.Format);
        sound.CopyTo(excerpt.Add);
        TextureModel model = excerpt.Learn(HasGrains, job, job.Cancellation);
        if (!HasGrains)
        {
            studio.Tell($"{name}: {TextureLearnCommand.Verdict(excerpt.Fit(model), "learning it with grains")}");
        }

        return model;
    }

    private void RefuseUnsuitable(IRecording sound)
    {
        if (sound.Frames > slot.Kind.MostSeconds * sound.Format.SampleRate)
        {
            throw new InvalidDataException(
                $"this stage learns from at most {slot.Kind.MostSeconds} s; trim the recording");
        }

        // A model of nothing would take the place of a good one.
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

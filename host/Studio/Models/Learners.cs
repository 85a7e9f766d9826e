using PadRealtime.Analysis;
using PadRealtime.Denoising;
using PadRealtime.Design.Events;
using PadRealtime.Design.Modal;
using PadRealtime.Design.Voices;
using PadRealtime.Host.Recordings;
using PadRealtime.IO;
using PadRealtime.IO.Setups;
using PadRealtime.Textures;
using PadRealtime.Textures.Learning;

namespace PadRealtime.Host.Studio.Models;

/// <summary>Makes what goes in a slot: from a model file, or by learning a recording as the commands do.</summary>
internal static class Learners
{
    /// <summary>Textures and noise are learnt from the start of a longer recording.</summary>
    private const double ExcerptSeconds = 120;

    private const int UsualForces = 2;

    private static readonly Dictionary<string, Learner> ByFormat = new()
    {
        [Slots.TextureFormat] = new(ExcerptSeconds, TakesExcerpt: true, Texture),
        [Slots.Profile.Format!] = new(ExcerptSeconds, TakesExcerpt: true, (sound, _) => Noise(sound)),
        [ModalJson.Format] = Mono(ModalLearner.MostSeconds, (sound, rate, work) =>
            ModalJson.Write(ModalLearner.Learn(sound, rate, ModalLearner.UsualModes, linearity: 1, work))),
        [EventJson.Format] = Mono(EventModel.MostSeconds, (sound, rate, work) =>
            EventJson.Write(EventLearner.Learn(sound, rate, UsualForces, EventMethod.Lfm, work))),
        [VoiceJson.Format] = Mono(NoteLearner.MostSeconds, (sound, rate, work) =>
            VoiceJson.Write(VoiceModel.Of([NoteLearner.Learn(sound, rate, work)]))),
    };

    public static bool Learns(Slot slot) => slot.Format is not null && ByFormat.ContainsKey(slot.Format);

    /// <summary>The built-in models that a slot can have.</summary>
    public static IReadOnlyList<string> Examples(Slot slot) =>
        slot is { Format: Slots.TextureFormat, Overrides: null } ? TextureModel.PresetNames : [];

    public static Material Example(Slot slot, string name) => Examples(slot).Contains(name)
        ? slot.Read(name, TextureModel.Preset(name).ToJson())
        : throw new PadException($"there is no built-in {slot.Noun} called '{name}'");

    public static Material Fill(Slot slot, Upload upload, Action<string> warn, CancellationToken cancellation) =>
        upload.Named(() =>
        {
            string? format = upload.Format();
            if (format is null && Learns(slot))
            {
                Learner learner = ByFormat[slot.Format!];
                using Recording sound = upload.Sound(learner.MostSeconds, warn, cancellation);
                return learner.TakesExcerpt || sound.Seconds <= learner.MostSeconds
                    ? slot.Read(upload.Name, learner.Learn(sound, cancellation))
                    : throw new InvalidDataException(
                        $"the {slot.Stage} stage learns from at most {learner.MostSeconds} s; trim the recording");
            }

            return format == slot.Format
                ? slot.Read(upload.Name, upload.Text())
                : throw new FormatException($"it cannot be the stage's {slot.Noun}; drop it on the plots to open it");
        });

    private static Learner Mono(double mostSeconds, Func<float[], int, Work, string> learn) =>
        new(mostSeconds, TakesExcerpt: false, (sound, cancellation) =>
            learn(sound.Mono(), sound.Format.SampleRate, new Work(progress: null, cancellation)));

    private static string Texture(Recording sound, CancellationToken cancellation)
    {
        var excerpt = new Excerpt(sound.Format);
        sound.CopyTo(excerpt.Add);
        return excerpt.Problem is { } problem
            ? throw new InvalidDataException(problem)
            : TextureLearner.Learn(excerpt.Sound(), sound.Format.SampleRate, Effort.Full, cancellation).ToJson();
    }

    private static string Noise(Recording sound)
    {
        var learner = new ProfileLearner(sound.Format);
        sound.CopyTo(learner.Add);
        return NoiseJson.Write(learner.Profile ?? throw new InvalidDataException(ProfileLearner.TooShort));
    }

    private sealed record Learner(
        double MostSeconds, bool TakesExcerpt, Func<Recording, CancellationToken, string> Learn);
}
